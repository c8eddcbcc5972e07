package modelfile

import (
	"slices"
	"testing"
)

var mpsDialects = []reading{
	{"PuLP", `*SENSE:Maximize
NAME          MODEL
ROWS
 N  OBJ
 L  _C1
COLUMNS
    MARK      'MARKER'                 'INTORG'
    x         _C1        1.000000000000e+00
    x         OBJ        3.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       _C1        4.000000000000e+00
BOUNDS
 LO BND       x          0.000000000000e+00
ENDATA
`, "max OBJ; OBJ = +3 x; _C1: +1 x in -Inf..4; x int 0..+Inf", "PuLP"},
	{"Pyomo", `* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  o
 E  c_e_c_
COLUMNS
     x(1) o 1
     x(1) c_e_c_ 2
RHS
     RHS c_e_c_ 4
     RHS o 3
BOUNDS
 LI BOUND x(1) -10E20
 UI BOUND x(1) 10E20
ENDATA
`, "max o; o = +1 x(1) -3; c_e_c_: +2 x(1) in 4..4; x(1) int -Inf..+Inf", ""},
	{"JuMP", `NAME
OBJSENSE MAX
ROWS
 N  OBJ
 G  c1
COLUMNS
    x[1]      c1        1
    a_long_name[1,2] OBJ 2
RHS
    rhs       c1        1
RANGES
BOUNDS
 MI bounds    x[1]
 UP bounds    x[1]      -2
 BV bounds    a_long_name[1,2]
SOS
ENDATA
`, "max OBJ; OBJ = +2 a_long_name[1,2]; c1: +1 x[1] in 1..+Inf; x[1] in -Inf..-2; a_long_name[1,2] int 0..1", ""},
	{"Gurobi", `NAME two words
ROWS
 N  cost 2 1 1e-06 0
 N  time 1 1 1e-06 0
LAZYCONS
 L  late
COLUMNS
    x  cost  1  time  2
    x  late  1
ENDATA
`, "min cost; cost = +1 x; time = +2 x; late: +1 x in -Inf..0", "priorities"},
	{"PolySCIP", "NAME m\nOBJSENSE\n MAX\nROWS\n N a\n N b\n L c\nCOLUMNS\n x#1 a 1 b 2\n x#1 c 1\nRHS\n RHS c 1 b 1000\nENDATA\n",
		"max a; a = +1 x#1; b = +2 x#1 -1000; c: +1 x#1 in -Inf..1", ""},
	{"fixed, with spaces and blank names", `NAME          TEST
ROWS
 N  NET COST
 G  ROW 1     $ a comment
COLUMNS
    MY MARK   'MARKER'                 'INTORG'
    X É 1     NET COST           1.5
              ROW 1              2.0
    MY MARK   'MARKER'                 'INTEND'
    Y 2       NET COST           -1.   ROW 1             1.D1           00000010
RHS
              ROW 1                4
BOUNDS
 UP           X É 1                7
 FR BND 1     Y 2
ENDATA
`, "min NET COST; NET COST = +1.5 X É 1 -1 Y 2; ROW 1: +2 X É 1 +10 Y 2 in 4..+Inf; X É 1 int 0..7; Y 2 in -Inf..+Inf", ""},
}

func TestMPSDialects(t *testing.T) { checkReadings(t, "m.mps", mpsDialects) }

// afterColumns continues a model of five lines.
func afterColumns(text string) string {
	return "ROWS\n N o\n G r\nCOLUMNS\n x o 1 r 1\n" + text + "\nENDATA\n"
}

func TestMPSSyntax(t *testing.T) {
	const head = "min o; o = +1 x; r: +1 x in 0..+Inf; "
	checkReadings(t, "m.mps", []reading{
		{"FX", afterColumns("BOUNDS\n FX b x -2"), head + "x in -2..-2", ""},
		{"MI", afterColumns("BOUNDS\n MI b x"), head + "x in -Inf..+Inf", ""},
		{"LO and PL", afterColumns("BOUNDS\n LO b x 1\n PL b x"), head + "x in 1..+Inf", ""},
		{"BV with a value", afterColumns("BOUNDS\n BV b x 1.0"), head + "x int 0..1", ""},
		{"no vector's name", afterColumns("BOUNDS\n mi x\n UP x 3"), head + "x in -Inf..3", ""},
		{"Infinity", afterColumns("BOUNDS\n LO b x -Infinity"), head + "x in -Inf..+Inf", ""},
		{"negative UP", afterColumns("BOUNDS\n UP b x -1"), head + "x in -Inf..-1", "negative upper bound"},
		{"negative UP and LO", afterColumns("BOUNDS\n UP b x -1\n LO b x 0"), head + "x in 0..-1", "infeasible"},
		{"bound of no column", afterColumns("BOUNDS\n UP b y 1"), head + "y in 0..1", "not in COLUMNS"},
		{"integer without bounds", afterColumns(" m 'MARKER' 'INTORG'\n y o 0"), "min o; o = +1 x +0 y; r: +1 x in 0..+Inf; y int 0..1", "binary"},
		{"column in two parts", afterColumns(" y o 2\n z r 3\n y r 4"), "min o; o = +1 x +2 y; r: +1 x +3 z +4 y in 0..+Inf", ""},
		{"no indent", "rows\nN o\nG r\ncolumns\nRHS o 1 $ why\nrhs\nRHS r 2\nendata", "min o; o = +1 RHS; r: in 2..+Inf", ""},
		{"OBJNAME", "OBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x b 1\nENDATA", "min b; a =; b = +1 x", ""},
		{"no N row", "ROWS\n E r\nCOLUMNS\n x r 1\nRHS\n r 2\nENDATA", "min ; r: +1 x in 2..2", ""},
		{"text after the end", afterColumns("BOUNDS\n UP b x 1") + "BOUNDS\n UP b x 2\n", head + "x in 0..1", "after ENDATA"},
	})
}

func TestRanges(t *testing.T) {
	p, err := Read("m.mps", []byte("ROWS\n G g\n L l\n E up\n E down\n L zero\nCOLUMNS\n x g 1\n"+
		"RHS\n b g 10 l 10\n b up 10 down 10\nRANGES\n r g -2 l -2\n r up 2 down -2\n r zero 0\nENDATA\n"))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := describe(p), "min ; g: +1 x in 10..12; l: in 8..10; up: in 10..12; down: in 8..10; zero: in 0..0"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for _, row := range p.Rows {
		if row.LowerIsRHS != slices.Contains([]string{"g", "up"}, row.Name) {
			t.Errorf("%s: LowerIsRHS is %v", row.Name, row.LowerIsRHS)
		}
	}
}

func TestMPSRefusals(t *testing.T) {
	checkRefusals(t, "m.mps", []refusal{
		{afterColumns(" y o abc"), 6, `"abc" is not a number`},
		{afterColumns(" y o nan"), 6, "not a number"},
		{afterColumns(" y o 1,5"), 6, "not a number"},
		{afterColumns(" y o 0x10"), 6, "not a number"},
		{afterColumns(" y o 1e30"), 6, "too large"},
		{afterColumns(" y rr 1"), 6, `did you mean "r"`},
		{afterColumns(" y o 1 r"), 6, "pairs"},
		{afterColumns(" x r 2"), 6, "second entry"},
		{afterColumns(" y r 2\n x r 2"), 7, "second entry"},
		{afterColumns("RHS\n b r 1\n b r 2"), 8, "already, on line 7"},
		{afterColumns("RHS\n b r 1\n c o 2"), 8, "two vectors"},
		{afterColumns("RHS\n b r inf"), 7, "infinite"},
		{afterColumns("RANGES\n b o 1"), 7, "N row"},
		{afterColumns("BOUNDS\n UP b x"), 7, "a number"},
		{afterColumns("BOUNDS\n XX b x 1"), 7, "unknown type"},
		{afterColumns("BOUND\n UP b x 1"), 6, `unknown section "BOUND"`},
		{afterColumns("OBJSENSE\n UP"), 7, "MIN and MAX"},
		{afterColumns("OBJNAME r"), 6, "no N row"},
		{afterColumns("BOUNDS\n SC b x 1"), 7, "semi-continuous"},
		{afterColumns("QUADOBJ\n x x 1"), 7, "quadratic"},
		{afterColumns("QCMATRIX r\n x x 1"), 7, "quadratic"},
		{afterColumns("") + "NAME q\nQMATRIX\n x x 1\nENDATA\n", 10, "quadratic"},
		{afterColumns("SOS\n S1 SOS s 1"), 7, "SOS"},
		{afterColumns(" S1 s 'MARKER' 'SOSORG'"), 6, "SOS"},
		{afterColumns("INDICATORS\n IF r x 1"), 7, "indicator"},
		{afterColumns("CSECTION k 0.0 QUAD\n x"), 7, "conic"},
		{"ROWS\n N o\n L o\n", 3, "earlier row"},
		{"ROWS\n X o\n", 2, "N, L, G or E"},
		{"ROWS\n N o\nCOLUMNS\n x o", 4, "without ENDATA"},
		{"ROWS\n N  A B\nCOLUMNS\n    X         A B       1234567890123\nENDATA\n", 4, "columns of fixed MPS"},
	})
}
