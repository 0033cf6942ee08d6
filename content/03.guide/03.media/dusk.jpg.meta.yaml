alt: The sun setting behind dark red dunes
focal_point: [82, 30]
