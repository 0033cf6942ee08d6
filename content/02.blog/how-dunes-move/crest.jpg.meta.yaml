alt: Dune crests, lit on one side and shaded on the other
focal_point: [24, 22]
