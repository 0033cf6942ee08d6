alt: Dunes in the last light
title: Dunes in the last light
focal_point: [58, 30]
