alt: Blue dunes under a full moon
focal_point: [76, 20]
