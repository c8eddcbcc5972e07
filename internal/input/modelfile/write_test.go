package modelfile

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/models"
)

var writers = map[string]func(io.Writer, *models.Problem) error{LP: WriteLP, MPS: WriteMPS}

func written(t testing.TB, format string, p *models.Problem) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := writers[format](&text, p); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

var awkwardNames = []string{
	"flow[a,b,1]", "flow(a,b,1)", "flow[New York,a-b]", "a b", "a_b", "廃棄物", "廃棄", "é", "", "1st", ".5", "e1", "E", "inflow",
	"nan", "free", "End", "bin", "st", "subject", "to", "x:y", "x+y", "a<=b", `\x`, "*x", "$x", ";x", "x/2", "x,", "RHS", "BOUNDS",
	"NAME", "MAX", "MARKER", "'MARKER'", "constant", "obj", "two\nlines", strings.Repeat("long", 80), strings.Repeat("long", 81),
}

// randomProblem is feasible and bounded, and has every kind of row and bound, repeated terms and awkward names.
func randomProblem(seed uint64) *models.Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	name := func() string { return awkwardNames[random.IntN(len(awkwardNames))] }
	around := func(value float64) (lower, upper float64) {
		lower, upper = value-float64(random.IntN(8))/2, value+float64(random.IntN(8))/2
		choices := [][2]float64{{lower, upper}, {lower, inf}, {-inf, upper}, {-inf, inf}, {value, value}, {min(0, value), inf}}
		choice := choices[random.IntN(len(choices))]
		return choice[0], choice[1]
	}
	p := &models.Problem{Objective: "goal [1]", Maximize: random.IntN(2) == 0}
	point := make([]float64, 1+random.IntN(12))
	for j := range point {
		point[j] = float64(random.IntN(11) - 5)
		lower, upper := around(point[j])
		p.Variables = append(p.Variables, models.Variable{Name: name(), Lower: lower, Upper: upper, Integer: random.IntN(3) == 0})
		if upper-lower == inf {
			p.AddRow(name(), -9, models.Expr{Terms: []models.Term{{Var: j, Coef: 1}}}, 9)
		}
	}
	expression := func() models.Expr {
		e := models.Expr{Constant: float64(random.IntN(3) - 1)}
		for range random.IntN(8) {
			e.Add(random.IntN(len(point)), float64(random.IntN(21)-10)/4)
		}
		return e
	}
	for range random.IntN(6) {
		e := expression()
		lower, upper := around(e.Value(point))
		p.AddRow(name(), lower, e, upper)
	}
	p.AddMeasure(name(), "", "", expression())
	p.AddMeasure(p.Objective, "", "", expression())
	p.Measures = append(p.Measures, models.Measure{Name: "price", PriceOf: "a b"})
	return p
}

func TestRoundTripsKeepTheOptimum(t *testing.T) {
	for seed := range uint64(40) {
		p := randomProblem(seed)
		want := optimum(t, p)
		for format := range writers {
			text := written(t, format, p)
			back, err := Read("m", text)
			if err != nil || len(back.Warnings) > 0 {
				t.Fatalf("seed %d: %v, %v\n%s", seed, err, back, text)
			}
			answers := map[string]float64{"ecosweep": optimum(t, back), "HiGHS": highsOptimum(t, save(t, "m."+format, text))}
			if format == LP || !p.Maximize { // GLPK does not know OBJSENSE
				answers["GLPK"] = glpkOptimum(t, save(t, "m."+format, text))
			}
			for reader, got := range answers {
				if !sameOptimum(got, want) {
					t.Fatalf("seed %d: %s finds %v, want %v, in\n%s", seed, reader, got, want, text)
				}
			}
		}
		if describe(p) != describe(randomProblem(seed)) {
			t.Fatalf("seed %d: writing changed the problem", seed)
		}
	}
}

func TestWhatEachFormatKeeps(t *testing.T) {
	p := &models.Problem{Objective: "cost"}
	x := p.AddVariable("flow[São Paulo,1]", 0, 1.0/3)
	p.AddRow("cap[1]", -1e15, models.Expr{Terms: []models.Term{{Var: x, Coef: 1e-13}}}, 0.125)
	p.AddMeasure("co2", "", "", models.Expr{Terms: []models.Term{{Var: x, Coef: 2}, {Var: x, Coef: 3}}})
	p.AddMeasure("cost", "", "", models.Expr{Constant: 7})
	checkReadings(t, "m", []reading{
		{LP, string(written(t, LP, p)), "min cost; cost = +7 constant; cap(1)_lower: +1e-13 flow(S#e3o_Paulo,1) in -1e+15..+Inf; " +
			"cap(1)_upper: +1e-13 flow(S#e3o_Paulo,1) in -Inf..0.125; constant in 1..1; flow(S#e3o_Paulo,1) in 0..0.3333333333333333", ""},
		{MPS, string(written(t, MPS, p)), "min cost; cost = +7 constant; co2 = +5 flow[São_Paulo,1]; " +
			"cap[1]: +1e-13 flow[São_Paulo,1] in -1e+15..0.125; flow[São_Paulo,1] in 0..0.3333333333333333; constant in 1..1", ""},
	})
}

func TestWritersRefuseWhatHasNoMeaning(t *testing.T) {
	notANumber := &models.Problem{}
	notANumber.AddRow("r", 0, models.Expr{Terms: []models.Term{{Var: notANumber.AddVariable("x", 0, 1), Coef: math.NaN()}}}, 1)
	for format, write := range writers {
		for _, p := range []*models.Problem{notANumber, {Objective: "missing"}} {
			if err := write(io.Discard, p); err == nil {
				t.Errorf("%s: wrote %s", format, describe(p))
			}
		}
	}
}

// FuzzRead checks that a file is refused as bad input, or else gives a sound problem that survives both writers.
func FuzzRead(f *testing.F) {
	for _, dialect := range slices.Concat(lpDialects, mpsDialects) {
		f.Add([]byte(dialect.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read("m", data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m:") {
				t.Fatalf("the error names no place: %v", err)
			}
			return
		}
		for _, row := range p.Rows {
			if !(row.Lower < inf && row.Upper > -inf) {
				t.Fatalf("unsound row in %s", describe(p))
			}
		}
		for format := range writers {
			text := written(t, format, p)
			back, err := Read("m", text)
			if err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if added := len(back.Variables) - len(p.Variables); added < 0 || added > 1 || back.Maximize != p.Maximize {
				t.Fatalf("%s\nbecame %s", describe(p), describe(back))
			}
		}
	})
}

// BenchmarkRead reads about 5 and 50 MB. Equal rates show that the time is linear.
func BenchmarkRead(b *testing.B) {
	for _, size := range []int{20_000, 200_000} {
		p, random := &models.Problem{}, rand.New(rand.NewPCG(1, 1))
		for j := range size {
			p.AddVariable(fmt.Sprintf("x[%06d]", j), 0, 10)
		}
		for i := range size {
			var e models.Expr
			for range 10 {
				e.Add(random.IntN(size), float64(random.IntN(1e7))/1e3)
			}
			p.AddRow(fmt.Sprintf("r%06d", i), -inf, e, 100)
		}
		for _, format := range []string{LP, MPS} {
			text := written(b, format, p)
			b.Run(fmt.Sprintf("%s/%dMB", format, len(text)/1e6), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					if _, err := Read("m", text); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
