"""The data: facets, gluings, faces, ridges, labels and signatures."""
