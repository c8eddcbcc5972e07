package seek_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
)

// written writes a table with missing values of every type. Its keys rise, with repeats and gaps.
func written(t *testing.T, rows int) string {
	t.Helper()
	f := frame.New(frame.Field{Name: "key", Type: frame.Int}, frame.Field{Name: "text", Type: frame.Text},
		frame.Field{Name: "number", Type: frame.Float, Role: frame.RoleMeasure}, frame.Field{Name: "whole", Type: frame.Int})
	source, key := rand.New(rand.NewPCG(1, 2)), int64(0)
	for row := range rows {
		if source.IntN(1+row%700) == 0 {
			key += 1 + source.Int64N(2)
		}
		number, whole := source.NormFloat64(), source.Int64()
		if row > rows/2 && source.IntN(5) == 0 { // so that the first record has no validity bits
			number, whole = math.NaN(), frame.NullInt
		}
		c := f.Columns
		c[0].Ints, c[1].Texts = append(c[0].Ints, key), append(c[1].Texts, strings.Repeat("é", source.IntN(4)))
		c[2].Floats, c[3].Ints = append(c[2].Floats, number), append(c[3].Ints, whole)
	}
	path := filepath.Join(t.TempDir(), "table.arrow")
	if _, err := frame.WriteFile(path, f); err != nil {
		t.Fatal(err)
	}
	return path
}

func opened(t *testing.T, rows int) (*seek.Table, *frame.Frame) {
	t.Helper()
	path := written(t, rows)
	plain, err := frame.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	table, err := seek.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := table.Close(); err != nil {
			t.Error(err)
		}
	})
	return table, plain
}

func TestCellsAgreeWithArrowsReader(t *testing.T) {
	for _, rows := range []int{0, 1, 513, 70_001} {
		table, plain := opened(t, rows)
		if table.Rows != int64(rows) || len(table.WithRole(frame.RoleMeasure)) != 1 {
			t.Fatalf("%d rows, want %d", table.Rows, rows)
		}
		order := slices.Collect(table.All().Each())
		for _, row := range rand.New(rand.NewPCG(3, 4)).Perm(rows)[:min(rows, 2000)] {
			order = append(order, int64(row))
		}
		for _, row := range order {
			if table.Column("text").Text(row) != plain.Column("text").Texts[row] ||
				table.Column("whole").Int(row) != plain.Column("whole").Ints[row] ||
				math.Float64bits(table.Column("number").Float(row)) != math.Float64bits(plain.Column("number").Floats[row]) {
				t.Fatalf("row %d of %d differs", row, rows)
			}
		}
		if !math.IsNaN(table.Column("number").Float(int64(rows))) || table.Column("absent").Int(0) != frame.NullInt || table.Column("key").Text(0) != "" {
			t.Error("a cell that does not exist has a value")
		}
	}
}

func TestFindAgreesWithABinarySearch(t *testing.T) {
	table, plain := opened(t, 70_001)
	keys, source := plain.Column("key").Ints, rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		from := source.IntN(len(keys))
		to, key := from+source.IntN(len(keys)-from), source.Int64N(keys[len(keys)-1]+2)
		first, _ := slices.BinarySearch(keys[from:to], key)
		last, _ := slices.BinarySearch(keys[from:to], key+1)
		want := seek.Span{From: int64(from + first), To: int64(from + last)}
		if got := table.Column("key").Find(seek.Span{From: int64(from), To: int64(to)}, key); got != want {
			t.Fatalf("%d in [%d, %d): got %v, want %v", key, from, to, got, want)
		}
	}
}

func TestDamageIsAnErrorAndNoPanic(t *testing.T) {
	path := written(t, 20)
	intact, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	// The schema, at both ends of the file, is read by Arrow. This damages the record between them.
	noticed := 0
	for at := len(intact) / 4; at < len(intact)/2; at++ {
		damaged := slices.Clone(intact)
		damaged[at] ^= 0xf1
		if err := os.WriteFile(path, damaged, 0o666); err != nil {
			t.Fatal(err)
		}
		table, err := seek.Open(path)
		if err == nil {
			for row := range table.All().Each() {
				_, _ = table.Column("text").Text(row), table.Column("number").Float(row)
			}
			err = table.Close()
		}
		if err != nil && strings.Contains(err.Error(), path) {
			noticed++
		}
	}
	if noticed == 0 {
		t.Error("no damage was noticed")
	}
}

func TestThinningKeepsBothEnds(t *testing.T) {
	if got := (seek.Span{From: 10, To: 21}).Thin(3); !slices.Equal(got, []int64{10, 15, 20}) {
		t.Errorf("got %v", got)
	}
	if got := (seek.Span{To: 2}).Thin(9); !slices.Equal(got, []int64{0, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestASampleDoesNotFallInStepWithAGrid(t *testing.T) {
	var seen [10]int
	for _, row := range (seek.Span{To: 100_000}).Sample(10_000) {
		seen[row%10]++
	}
	if slices.Min(seen[:]) < 900 {
		t.Errorf("the last parameter's levels are seen %v times", seen)
	}
}
