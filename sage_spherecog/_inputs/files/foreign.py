"""Files that are recognised only to say why they are not read."""

import re
import zlib

from .errors import Source

_PICKLE = (
    "a pickle, which is never loaded, since it can run any code: "
    "if you trust it, load it yourself and pass the complex"
)
_AS_MESH = "save the mesh as OBJ, PLY, Gmsh or VTU"
_AS_CSV = "save the facets as CSV"

_BYTES = (
    (rb"PK\x03\x04.{26}\w+\.npy", "NumPy's .npz, a zip archive: save one array as .npy"),
    (rb"PK\x03\x04", "a zip archive or a spreadsheet: unpack it, or save it as CSV"),
    (rb"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it, or use gzip or xz"),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7z or RAR archive: unpack it"),
    (rb".{257}ustar[\x00 ][0 ]", "a tar archive: unpack it"),
    (rb"\x80[\x02-\x05]|\([ld]p[01]\n|ccopy_reg\n|\]q\x00", _PICKLE),
    (rb"\xd0\xcf\x11\xe0", "an Excel or Word file: save it as CSV"),
    (rb"MATLAB [57]\.\d MAT-file", f"MATLAB's .mat: {_AS_CSV}"),
    (rb"\x89HDF\r\n|CDF[\x01\x02\x05]", f"in HDF5 or netCDF: {_AS_CSV}, or {_AS_MESH}"),
    (rb"PAR1\x15|ARROW1\x00", f"a Parquet or Feather table: {_AS_CSV}"),
    (rb"SQLite format 3\x00", f"an SQLite database: {_AS_CSV}"),
    (rb"RD[XA][23]\n|X\n\x00\x00\x00[\x02\x03]", f"R's binary data: {_AS_CSV}"),
    (rb"glTF[\x01\x02]\x00|Kaydara FBX|BLENDER[-_]", f"a glTF, FBX or Blender scene: {_AS_MESH}"),
    (rb"\w*OFF BINARY", f"binary OFF: {_AS_MESH}"),
    (rb"%PDF-\d|\x89PNG\r|\xff\xd8\xff", "a PDF or a picture: copy the facets into a text file"),
    (rb">>(edge_code|graph6|sparse6)", "one of plantri's graph codes: use planar code, or -a"),
    (rb"Regina[\x00-\x05]", "in the binary format of Regina 2: save it as .rga"),
)
_TEXT = (
    (r"\A\s*(?i:<!doctype html|<html)", "a web page: save the list of facets itself"),
    (r"\A\s*(?:#VRML V|ISO-10303-21;|0\s+SECTION\s+2\n)", f"in VRML, STEP or DXF: {_AS_MESH}"),
    (r"^(?i:\*(?:node|element), ?\w|\*node$)", f"an Abaqus mesh: {_AS_MESH}"),
    (r"^(?:NDIME= ?\d|GRID {4,}1 |mesh3d\ndimension$|4?nOFF\n\s*\d)", f"a mesh: {_AS_MESH}"),
    (r"^[HV]-representation$", "a polyhedron by coordinates: pass it to Sage's Polyhedron"),
    (r"\A%%MatrixMarket ", "a sparse matrix: write one facet a line"),
    (
        r"^ *(?:Tet|Pent|Triangle|Simplex|Tetrahedron) +\| +(?:glu|\(0)",
        "a table of gluings: save it from Regina as .rga, or give its isomorphism signature",
    ),
    (
        r"^[^\n#%\"]*?(?:[iI]deal|[nN]on_?[fF]aces)[ (]+(?:[\[{]|\w+ ?\*)",
        "an ideal, or a list of non-faces: print the facets instead",
    ),
    (
        r"^[^\n#%\"]*?\b(?:Polyhedron|convex_hull|(?:Cubical|Delta)Complex|Poset)"
        r"\([\w= ]*[\[{(]",
        "a call that builds no list of facets: run it in Sage, and pass the result",
    ),
)
_HEAD = 4096


def foreign_bytes(head: bytes) -> str | None:
    """Say what a file is that starts in this way, if it is known not to be text."""
    for pattern, what in _BYTES:
        if re.match(pattern, head, re.DOTALL):
            return f"the file is {what}"
    if re.fullmatch(rb"[ -~\n]*+\0*+", head[:80]) and head.count(0, 80, 134) > 3:
        return "the file looks like a binary STL mesh, but its length is not what it claims"
    try:
        if zlib.decompressobj().decompress(head, 1) == b"\x80":
            return f"the file is Sage's .sobj, {_PICKLE}"
    except zlib.error:
        pass
    return None


def refuse_foreign_text(source: Source) -> None:
    for pattern, what in _TEXT:
        if match := re.search(pattern, source.text[:_HEAD], re.MULTILINE):
            raise source.error_at(match.end() - 1, f"this is {what}")
