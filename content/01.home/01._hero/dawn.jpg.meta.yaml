alt: Orange dunes under a pale morning sun
focal_point: [70, 26]
