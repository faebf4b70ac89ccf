"""What else a work order says: what was done, where on the vehicle, and why. Terms are as in ``systems``."""

ACTIONS = {
    "replace": """replac*, repl, rpl, renew*, change*, changing, swap*, exchang*, c o, r r, fit new,
        install new, ?new, ?fit, ?install*, wymian*, wymien*, wym, ?now*, ?montaz*, ?zamontow*""",
    "repair": """repair*, rep, rpr, fix*, mend*, weld*, reweld*, rebuild*, rebuilt, overhaul*, reseal*,
        adjust*, tighten*, retighten*, rectify, patch*, refit*, resecure*, straighten*,
        napraw*, regul*, wyregul*, spawa*, zespaw*, dokrec*, uszczelni*, regenerac*, remont*, usuni*""",
    "inspect": """inspect*, insp, check*, chk, test, tested, examin*, investigat*, diagnos*, troubleshoot*,
        sprawdz*, kontrola, kontroli, skontrol*, przeglad*, ogledzin*, diagnoz*, pomiar*""",
    "": "check valve, check engine, wymiennik*, regulator*, fixture, fixing",
}

# Each axis names a position once; together they make one such as "front left".
POSITIONS = (
    {
        "front": "front, frt, fnt, lf, rf, przod*, przedn*",
        "middle": "middle, mid, centre, center, srodk*",
        "rear": "rear, lr, rr, tyl, tylu, tyln*",
    },
    {
        "left": "left, lh, lhs, l h, lf, lr, lewy, lewa, lewe, lewej, lewego, lewych, lewym",
        "right": "right, rh, rhs, r h, rf, rr, prawy, prawa, prawe, prawej, prawego, prawych, prawym",
    },
    {"upper": "upper, gorn*", "lower": "lower, doln*"},
    {"inner": "inner, wewnetrzn*", "outer": "outer, zewnetrzn*"},
    {
        f"no. {number}": ", ".join(
            f"{word} {number}"
            for word in ("no", "nr", "door", "drzwi", "axle", "os", "osi", "bogie", "wozek")
        )
        for number in range(1, 13)
    },
)

CAUSES = {
    "accident": """accident, collision, collided, crash damage, hit by, struck by,
        kolizj*, pokolizyjn*, wypadek, wypadku, powypadk*, zderzeni*""",
    "vandalism": "vandal*, graffiti, theft, stolen, wandal*, dewastac*, zdewastow*, kradziez*, skradzion*",
    "cancelled": """cancelled, canceled, duplicate order, duplicate job, raised in error, created in error,
        anulowan*, duplikat*""",
    "planned": """scheduled, planned, preventive, preventative, routine service, annual service, hr service,
        hour service, km service, mile service, pm service,
        planow*, okresow*, profilakt*, prewencyjn*, obslug* techniczn*""",
    "inspection": """annual inspection, safety inspection, routine inspection, daily inspection,
        weekly inspection, monthly inspection, statutory inspection, roadworthiness, mot test,
        badani* techniczn*, przeglad* rejestrac*""",
    "": "not planned, not scheduled, non scheduled, un scheduled, un planned, nie planow*, poza planow*",
}

FAULTS = """fault*, fail*, defect*, broke*, leak*, drip*, crack*, damag*, worn, loose, missing, blown, burst,
    bent, torn, dead, stuck, sticks, sticking, jam*, seiz*, nois*, squeal*, squeak*, rattl*, vibrat*, smear*,
    slow, bad, weak, error, inop*, intermittent*, problem, issue, wont, cant, doesnt, isnt, not, no, out,
    uszkodz*, awari*, usterk*, wyciek*, ciekn*, pekni*, zuzy*, luz*, niespraw*, halas*, glosna, stuk*,
    piszcz*, zacin*, urwan*, zerwan*, nieszczeln*, przepal*, spalon*, nie, brak, braki"""

# Like faults, actions and positions, these name no part and so make no group.
FILLER = """and, the, for, from, with, are, was, been, has, have, had, its, non, off, down, over, under,
    after, before, when, while, will, does, all, both, one, two, very, too, again, still, near, around,
    per, due, please, need*, requir*, req, found, report*, remov*, carry, clean*, top, bottom, side, hand,
    back, main, low, high, unit, vehicle, bus, tram, train, truck, car, machine, system, part, assembly,
    assy, job, work*, order, driver, operator, service*, maintenance, other, misc*, general, break*, wear,
    hot, cold, warning, open*, clos*, shut*, stop*, run*, coming, going, keeps, hrs, hour, day, week, month,
    sie, jest, oraz, przy, dla, bez, pod, nad, przez, lub, dziala*, pojazd*, autobus*, tramwaj*, wagon*,
    nothing, see, note, uklad*, stron*, zglosz*, inne"""
