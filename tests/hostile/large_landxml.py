"""Writes a synthetic LandXML file that is nearly all surface: a 2 m grid under a straight road."""
import math

# Of one point and its two faces, in characters, at about this size of file.
CELL_CHARACTERS = 112


def write_large_landxml(path, size, encoding="utf-8"):
    """About `size` bytes. Returns the number of faces. The road, "Città", follows the surface."""
    characters = size // 2 if encoding == "utf-16" else size
    side = math.isqrt(characters // CELL_CHARACTERS)
    north, east, length = 5e6 + side, 5e5 + 10, 2 * side - 30
    with open(path, "w", encoding=encoding) as file:
        file.write(f'<?xml version="1.0" encoding="{encoding}"?>\n<LandXML version="1.2">\n'
                   '<Units><Metric linearUnit="meter"/></Units>\n'
                   '<Surfaces><Surface name="Synthetic"><Definition surfType="TIN"><Pnts>\n')
        places = [f"{5e5 + 2 * j:.3f} {100 + j / 50:.3f}</P>\n" for j in range(side)]
        for i in range(side):
            northing = f"{5e6 + 2 * i:.3f}"
            file.write("".join(f'<P id="{i * side + j}">{northing} {place}'
                               for j, place in enumerate(places, 1)))
        file.write("</Pnts><Faces>\n")
        for i in range(side - 1):
            ids = [str(i * side + j) for j in range(1, 2 * side + 1)]
            file.write("".join(f"<F>{a} {b} {c}</F>\n<F>{b} {d} {c}</F>\n" for a, b, c, d
                               in zip(ids[:side - 1], ids[1:], ids[side:], ids[side + 1:])))
        file.write('</Faces></Definition></Surface></Surfaces>\n'
                   f'<Alignments><Alignment name="Città" staStart="0" length="{length}">'
                   f'<CoordGeom><Line><Start>{north} {east}</Start>'
                   f'<End>{north} {east + length}</End></Line></CoordGeom>'
                   f'<Profile><ProfAlign name="Design"><PVI>0 100.1</PVI>'
                   f'<PVI>{length} {100.1 + length / 100}</PVI></ProfAlign></Profile>'
                   '</Alignment></Alignments></LandXML>\n')
    return 2 * (side - 1) ** 2
