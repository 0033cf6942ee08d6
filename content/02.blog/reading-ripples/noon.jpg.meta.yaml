alt: Yellow dunes under a clear sky
focal_point: [40, 14]
