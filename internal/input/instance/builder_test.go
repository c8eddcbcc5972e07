package instance

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models/file"
)

func numbers(values ...float64) (parameters []spreadsheet.Value) {
	for _, value := range values {
		parameters = append(parameters, spreadsheet.Number(value))
	}
	return parameters
}

func settled(t testing.TB, study, model []byte, parameters []spreadsheet.Value) *Builder {
	spec, err := studyfile.Parse("study.yaml", study)
	if err != nil {
		t.Fatal(err)
	}
	b, err := NewBuilder(spec, file.Kind(), "model.lp", spreadsheet.Files{"model.lp": model})
	if err != nil {
		t.Fatal(err)
	}
	if err := b.SetTypical(build(t, b, parameters)); err != nil {
		t.Fatal(err)
	}
	return b
}

func build(t testing.TB, b *Builder, parameters []spreadsheet.Value) *Instance {
	in, err := b.Build(t.Context(), parameters)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestAReusedInstanceEqualsANewOne(t *testing.T) {
	model := []byte("min\n cost: x + 2 y + 3 z\nst\n a: x + y >= 1\n b: 1 <= y + z <= 4\nbounds\n x <= 5\n y <= 6\nend\n")
	study := []byte(`model: {kind: file}
fix: {y: 2}
measures: {m: p * a}
constraints: [m <= q]
scenarios:
  vary:
    p: {target: ["cost[*]", "rhs[*]", "upper[*]", "coef[*,y]"], mode: scale, values: [1]}
    q: {target: ["coef[a,z]", "lower[x]", "rhs[b]"], mode: add, values: [1]}
    r: {target: "fix[z]", values: [1]}`)
	reusing, random := settled(t, study, model, numbers(1, 1, 1)), rand.New(rand.NewPCG(1, 2))
	for range 20 {
		parameters := numbers(random.Float64(), random.Float64(), random.Float64())
		reused := build(t, reusing, parameters)
		if got, want := fmt.Sprint(reused.Problem), fmt.Sprint(build(t, settled(t, study, model, parameters), parameters).Problem); got != want {
			t.Fatalf("got  %s\nwant %s", got, want)
		}
		reused.Release()
	}
}

func TestSortedMatchingAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	word := func(letters string) (text string) {
		for range 1 + random.IntN(5) {
			text += string(letters[random.IntN(len(letters))])
		}
		return text
	}
	list := make([]string, 300)
	for i := range list {
		list[i] = word("abc")
	}
	n := indexNames("variable", list, func(name *string) string { return *name })
	for range 10 * scansBeforeSorting {
		pattern := word("abc*") + "*"
		var want []int
		for i, name := range list {
			if modeldata.Match(pattern, name) {
				want = append(want, i)
			}
		}
		if got := n.match(pattern); !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, want %v", pattern, got, want)
		}
	}
	if n.sorted == nil {
		t.Error("the names were never sorted")
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, name := range []string{"capacity", "grid", "pathway"} {
		read := func(file string) []byte {
			data, err := os.ReadFile(filepath.Join(testenv.Shared(b, "cases/real-"+name), file))
			if err != nil {
				b.Fatal(err)
			}
			return data
		}
		parameters := numbers(1.1, 0.9, 1.2, 0.8)
		builder := settled(b, read("study.yaml"), read("model.lp.gz"), parameters)
		for _, release := range []bool{true, false} {
			b.Run(fmt.Sprintf("%s/release=%t", name, release), func(b *testing.B) {
				for b.Loop() {
					if in := build(b, builder, parameters); release {
						in.Release()
					}
				}
			})
		}
	}
}
