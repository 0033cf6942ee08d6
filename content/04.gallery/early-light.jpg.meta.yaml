alt: Dunes in early light
title: Dunes in early light
focal_point: [30, 28]
