package export

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// awkward is a small table of the values that formats get wrong.
func awkward() *frame.Frame {
	return &frame.Frame{Columns: []*frame.Column{
		{Field: frame.Field{Name: "scenario", Type: frame.Int}, Ints: []int64{0, -1, frame.NullInt, 1 << 53, 4, 5}},
		{
			Field:  frame.Field{Name: "flow[a,b].cost", Type: frame.Float, Unit: "€/t", Meaning: "what it costs"},
			Floats: []float64{0.30000000000000004, math.NaN(), -3, 1.28e9, 5e-324, math.MaxFloat64},
		},
		{Field: frame.Field{Name: "=name", Type: frame.Text}, Texts: []string{"=1+1", "", "廃棄物, \"混合\"\n<2>", " @cmd", "-5", "-x;y"}},
	}}
}

// large is a seeded table with nulls in every column.
func large(rows int) *frame.Frame {
	random := rand.New(rand.NewPCG(1, 2))
	f := frame.New(awkward().Fields()...)
	for row := range rows {
		whole, number, text := int64(row), random.NormFloat64()*math.Pow10(random.IntN(40)-20), "name "+strconv.Itoa(random.IntN(50))
		switch random.IntN(10) {
		case 0:
			whole = frame.NullInt
		case 1:
			number = math.NaN()
		case 2:
			text = ""
		}
		f.Columns[0].Ints = append(f.Columns[0].Ints, whole)
		f.Columns[1].Floats = append(f.Columns[1].Floats, number)
		f.Columns[2].Texts = append(f.Columns[2].Texts, text)
	}
	return f
}

// result writes an output folder whose table `results` is f. The edits change its manifest.
func result(t testing.TB, f *frame.Frame, edits ...func(*manifest.Manifest)) string {
	t.Helper()
	dir := t.TempDir()
	info, err := frame.WriteFile(filepath.Join(dir, "results.arrow"), f)
	check(t, err)
	m := &manifest.Manifest{FormatVersion: manifest.FormatVersion, Complete: true}
	m.Tables = map[string]frame.Info{"results": info}
	for _, edit := range edits {
		edit(m)
	}
	data, err := m.Encode()
	check(t, err)
	check(t, os.WriteFile(filepath.Join(dir, manifest.FileName), data, 0o600))
	return dir
}

func results(t testing.TB, dir string) *Table {
	t.Helper()
	table, err := Find(dir, "results")
	check(t, err)
	return table
}

func formatNamed(t testing.TB, name string) *Format {
	t.Helper()
	format, err := ChooseFormat(name, "")
	check(t, err)
	return format
}

func exported(t testing.TB, f *frame.Frame, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	check(t, results(t, result(t, f)).Write(t.Context(), &out, formatNamed(t, format)))
	return out.Bytes()
}

// checkCell compares a cell that was read back as text, which is "" for a null.
func checkCell(t *testing.T, column *frame.Column, row int, got string) {
	t.Helper()
	var same bool
	switch {
	case isNull(column, row):
		same = got == ""
	case column.Type == frame.Int:
		same = got == strconv.FormatInt(column.Ints[row], 10)
	case column.Type == frame.Float:
		number, err := strconv.ParseFloat(got, 64)
		same = err == nil && number == column.Floats[row]
	default:
		same = got == column.Texts[row]
	}
	if !same {
		t.Fatalf("row %d of %s reads back as %q, and was %s", row, column.Name, got, appendCSVCell(nil, column, row))
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
