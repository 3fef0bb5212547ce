"""The covering radius by Shapely's Voronoi diagram and clipping, unproved: shapely_peer.py REGION.wkt CENTERS.csv"""

import sys

import numpy
import shapely

with open(sys.argv[1]) as file:
    region = shapely.from_wkt(file.read())
centers = numpy.loadtxt(sys.argv[2], delimiter=",")
zones = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(centers), extend_to=region, ordered=True))
# Only the cells that reach the boundary need clipping.
shapely.prepare(region)
cut = ~shapely.contains(region, zones)
zones[cut] = shapely.intersection(zones[cut], region)
corners, owners = shapely.get_coordinates(zones, return_index=True)
print(numpy.hypot(*(corners - centers[owners]).T).max())
