package modelfile

import "testing"

// Each is written in the manner of the program that it is named after.
var lpDialects = []reading{
	{"PuLP", `\* plan *\
Maximize
OBJ: 3 ship_('A',_1) + 2 bin
 - 0.5 end + 0 __dummy
Subject To
_C1: ship_('A',_1) + bin + end <= 4
Bounds
 __dummy = 0
 -inf <= ship_('A',_1) <= 3
 1 <= end
Generals
end
Binaries
bin
End
`, "max OBJ; OBJ = +3 ship_('A',_1) +2 bin -0.5 end +0 __dummy; _C1: +1 ship_('A',_1) +1 bin +1 end in -Inf..4; " +
		"ship_('A',_1) in -Inf..3; bin int 0..1; end int 1..+Inf; __dummy in 0..0", ""},
	{"Pyomo", `\* Source Pyomo model name=unknown *\

min 
cost:
+7 ONE_VAR_CONSTANT
+2 gen

s.t.

c_l_demand(1)_:
+1 gen
-1e-05 x(a_b)
>= -3

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= gen <= +inf
    -inf <= x(a_b) <= +inf
general
  gen
end
`, "min cost; cost = +7 ONE_VAR_CONSTANT +2 gen; c_l_demand(1)_: +1 gen -1e-05 x(a_b) in -3..+Inf; " +
		"ONE_VAR_CONSTANT in 1..1; gen int 0..+Inf; x(a_b) in -Inf..+Inf", ""},
	{"JuMP", `maximize
obj: -1.5 + 2 x_1_ - 1 y
subject to
band: -1 <= 1 x_1_ + 1 y <= 2.5
Bounds
x_1_ free
-infinity <= y <= 4
Binary
x_1_
SOS
End
`, "max obj; obj = +2 x_1_ -1 y -1.5; band: +1 x_1_ +1 y in -1..2.5; x_1_ int 0..1; y in -Inf..4", ""},
	{"Gurobi", `\ Model plan
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  x[0,a] + 2 y-1 + 5 Constant
Subject To
 cap[a-b,08:00]: x[0,a] - 3
   y-1 + Rgcap = 4
 empty: <= 0
Lazy Constraints
 late: y-1 >= 1
Bounds
 Constant = 1
 Rgcap <= 1e+100
Generals
 x[0,a] y-1
End
`, "min obj; obj = +1 x[0,a] +2 y-1 +5 Constant; cap[a-b,08:00]: +1 x[0,a] -3 y-1 +1 Rgcap in 4..4; empty: in -Inf..0; " +
		"late: +1 y-1 in 1..+Inf; x[0,a] int 0..+Inf; y-1 int 0..+Inf; Constant in 1..1", `"y-1" is one variable`},
	{"Gurobi with two objectives", `Maximize multi-objectives
 profit: Priority=2 Weight=1 AbsTol=1e-06 RelTol=0
  3 x + y + 4
 jobs: Priority=1 Weight=-1 AbsTol=0 RelTol=0
  y
Subject To
 R0: x + y <= 1
End
`, "max profit; profit = +3 x +1 y +4; jobs = +1 y; R0: +1 x +1 y in -Inf..1", "priorities"},
	{"GLPK", `\* Problem: plan *\

Minimize
 z: + x(New~York) + 2 y
\* constant term = 5 *\

Subject To
 r: + x(New~York) - ~r_1 = 1

Bounds
 0 <= ~r_1 <= 2

End
`, "min z; z = +1 x(New~York) +2 y +5; r: +1 x(New~York) -1 ~r_1 in 1..1; ~r_1 in 0..2", ""},
	{"HiGHS", "\\ File written by HiGHS .lp file handler\nmin\n obj: -1 x1 +2 x2 -3\nst\nbounds\n x1 = 0\nbin\n x1\ngen\nsemi\nend\n",
		"min obj; obj = -1 x1 +2 x2 -3; x1 int 0..0", ""},
}

func TestLPDialects(t *testing.T) { checkReadings(t, "m.lp", lpDialects) }

func constraints(text string) string { return "Minimize\n x\nSubject To\n" + text + "\nEnd\n" }

func TestLPSyntax(t *testing.T) {
	const head = "min obj; obj = +1 x; "
	checkReadings(t, "m.lp", []reading{
		{"no spaces", constraints("c:2x-3.5e1y+.5e+z=<-4"), head + "c: +2 x -35 y +0.5 e +1 z in -Inf..-4", ""},
		{"repeated terms", constraints("c: x + y - - 2 * x + 3 > 4"), head + "c: +3 x +1 y in 1..+Inf", ""},
		{"number first", constraints("a: 2 <= x\nb: 5 >= x + 1 >= 2\nc: 0 <= 1\n-x >= -9"),
			head + "a: +1 x in 2..+Inf; b: +1 x in 1..4; c: in -Inf..1; R4: -1 x in -9..+Inf", ""},
		{"infinite sides", constraints("a: x >= -1e30\nb: -inf <= x <= 1"), head + "a: +1 x in -Inf..+Inf; b: +1 x in -Inf..1", ""},
		{"odd labels", constraints("1st-row : x >= 1\nbounds: x >= 2\nend: inflow >= 3"),
			head + "1st-row: +1 x in 1..+Inf; bounds: +1 x in 2..+Inf; end: +1 inflow in 3..+Inf", ""},
		{"unnamed rows", constraints("x >= 1\nR1: x >= 2"), head + "R1_2: +1 x in 1..+Inf; R1: +1 x in 2..+Inf", ""},
		{"repeated row name", constraints("c: x >= 1\nc: x >= 2"), head + "c: +1 x in 1..+Inf; c_2: +1 x in 2..+Inf", "m.lp:5: an earlier constraint"},
		{"keywords as variables", constraints("gen + max >= 1\nbin <= 3\nBounds\ngen <= 4\nmax free\nGeneral\n bin\n gen"),
			head + "R1: +1 gen +1 max in 1..+Inf; R2: +1 bin in -Inf..3; gen int 0..4; max in -Inf..+Inf; bin int 0..+Inf", ""},
		{"keyword in doubt", "min\n gen + x\nst\nbin\n x\ngen\n gen\nend", "min obj; obj = +1 gen +1 x; gen int 0..+Inf; x int 0..1", "read as the heading"},
		{"one line", "MAX 2 x + 1 subject to c: x <= 3 d: x >= 1 bounds x <= 2 general x end",
			"max obj; obj = +2 x +1; c: +1 x in -Inf..3; d: +1 x in 1..+Inf; x int 0..2", ""},
		{"headings with colons", "Maximize:\n x\nSubject To:\n c: x <= 1\nEnd", "max obj; obj = +1 x; c: +1 x in -Inf..1", ""},
		{"no objective", "Minimize\n obj:\nSubject To\n c: x <= 1\nEnd", "min obj; obj =; c: +1 x in -Inf..1", ""},
		{"constant objective", "Minimize\n obj: 0\nSubject To\n c: x <= 1\nEnd", "min obj; obj =; c: +1 x in -Inf..1", ""},
		{"mirrored bounds", constraints("Bounds\n 3 >= x >= -1"), head + "x in -1..3", ""},
		{"negative upper bound", constraints("Bounds\n x <= -1"), head + "x in 0..-1", "infeasible"},
		{"bound given twice", constraints("Bounds\n x <= 1\n x <= 2"), head + "x in 0..2", "twice"},
		{"misspelt variables", constraints("Binary\n X y"), head + "X int 0..1; y int 0..1", `m.lp:5: the variable "X" is in neither the objective nor a constraint (and 1 more`},
		{"division", constraints("c: x/2 >= 1"), head + "c: +1 x/2 in 1..+Inf", "no division"},
	})
}

func TestLPRefusals(t *testing.T) {
	checkRefusals(t, "m.lp", []refusal{
		{"Minimize\n x + [ x ^ 2 ] / 2\nEnd", 2, "quadratic"},
		{"Minimize\n x\n [ x ^ 2 ] / 2\nEnd", 3, "quadratic"},
		{constraints("c: x * y <= 1"), 4, "quadratic"},
		{constraints("c: 2 x^2 <= 1"), 4, "quadratic"},
		{constraints("c: [x*y] <= 1"), 4, "quadratic"},
		{constraints("c: y = 1 -> x <= 1"), 4, "indicator"},
		{constraints("SOS\n s: S1:: x:1 y:2"), 5, "SOS"},
		{constraints("s: S2 :: x:1 y:2"), 4, "SOS"},
		{constraints("Semi-Continuous\n x"), 5, "semi-continuous"},
		{constraints("General Constraints\n g: x = MAX ( y , z )"), 5, "general constraints"},
		{constraints("PWLObj\n x: (1, 1) (2, 4)"), 5, "piecewise"},
		{constraints("c: x >= y"), 4, "variables belong on the left"},
		{constraints("c: x >= 2 + y\n - z <= 4"), 4, "one number"},
		{constraints("c: x y >= 2"), 4, `found "y >= 2"`},
		{constraints("c: x + >= 2"), 4, "a number or a variable"},
		{constraints("c: x + y\nd: x >= 2"), 5, "a comparison"},
		{constraints("c: 1,5 x >= 2"), 4, `"1,5 x >= 2"`},
		{constraints("c: x >= 1,000"), 4, `"1,000"`},
		{constraints("c: 1.2.3 x >= 2"), 4, "a number or a variable"},
		{constraints("c: x + nan >= 2"), 4, "a number or a variable"},
		{constraints("c: 1e999 x >= 2"), 4, "too large"},
		{constraints("c: x >= inf"), 4, "infinite"},
		{constraints("c: −y >= 2"), 4, "typographic"},
		{constraints("c: 1 <= x >= 2"), 4, "both be"},
		{constraints("Bounds\n 2 x <= 4"), 5, "no coefficient"},
		{constraints("Bounds\n x + y <= 4"), 5, "one variable"},
		{constraints("Bounds\n x >= +inf"), 5, "no value"},
		{constraints("General\n x, y"), 5, "punctuation"},
		{constraints("Bounds\nSubject To"), 5, "straight after"},
		{constraints("Maximize\n y"), 4, "second objective"},
		{constraints("") + "c: x >= 1", 6, "follows End"},
		{"Minimize\n x\n c: x >= 1\nEnd", 3, "Subject To"},
		{"Minimize\n x\nSubject To\n c: x >= 1\n\n", 4, "without End"},
		{"max: 3x + 2y;\nc1: x + y <= 4;\n", 1, "lp_solve"},
	})
}
