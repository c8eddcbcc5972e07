package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

const readers = "testdata/readers"

// foreignColumn is a column as testdata/readers/read.mjs prints it.
type foreignColumn struct {
	Name, Type, Unit string
	Values           []*string
}

func needReaders(t *testing.T) {
	t.Helper()
	_, err := exec.LookPath("node")
	if err == nil {
		_, err = os.Stat(filepath.Join(readers, "node_modules"))
	}
	if err == nil {
		return
	}
	stop := t.Skipf
	if os.Getenv("CI") != "" {
		stop = t.Fatalf
	}
	stop("this test needs Node.js and `npm ci` in internal/output/export/%s, as `make test` arranges: %v", readers, err)
}

func readWithNode(t *testing.T, path string) (columns []foreignColumn) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "node", filepath.Join(readers, "read.mjs"), path)
	command.Stderr = t.Output()
	output, err := command.Output()
	check(t, err)
	check(t, json.Unmarshal(output, &columns))
	return columns
}

// severalGroups has enough cells for two Parquet row groups, most of them null to keep it quick.
func severalGroups(t *testing.T) *frame.Frame {
	const columns = 32
	f := large(groupCells/columns + 1000)
	distinct := &frame.Column{Field: frame.Field{Name: "too many for a dictionary", Type: frame.Text}}
	for row := range f.Len() {
		distinct.Texts = append(distinct.Texts, fmt.Sprintf("flow[town,landfill,%d]", row))
	}
	f.Columns = append(f.Columns, distinct)
	for len(f.Columns) < columns {
		field := frame.Field{Name: fmt.Sprint("empty", len(f.Columns)), Type: frame.Text}
		f.Columns = append(f.Columns, &frame.Column{Field: field, Texts: make([]string, f.Len())})
	}
	reader, err := file.NewParquetReader(bytes.NewReader(exported(t, f, "parquet")))
	check(t, err)
	if reader.NumRowGroups() != 2 || reader.NumRows() != int64(f.Len()) {
		t.Fatalf("got %d rows in %d groups, want %d in 2", reader.NumRows(), reader.NumRowGroups(), f.Len())
	}
	return f
}

func TestOtherImplementationsReadOurFiles(t *testing.T) {
	needReaders(t)
	types := map[string][]string{
		"results.arrow":   {frame.Int: "Int64", frame.Float: "Float64", frame.Text: "Utf8"},
		"results.parquet": {frame.Int: "INT64", frame.Float: "DOUBLE", frame.Text: "STRING"},
	}
	for name, f := range map[string]*frame.Frame{"awkward": awkward(), "empty": large(0), "large": severalGroups(t)} {
		dir := result(t, f)
		check(t, results(t, dir).WriteFile(t.Context(), filepath.Join(dir, "results.parquet"), formatNamed(t, "parquet")))
		for file, typeNames := range types {
			t.Run(name+"/"+file, func(t *testing.T) {
				got := readWithNode(t, filepath.Join(dir, file))
				if len(got) != len(f.Columns) {
					t.Fatalf("got %d columns, want %d", len(got), len(f.Columns))
				}
				for i, want := range f.Columns {
					checkColumn(t, got[i], want, typeNames[want.Type])
				}
			})
		}
	}
}

// Readers skip row groups by these, and Arrow v15 gets them wrong for some kinds of column.
func TestParquetStatistics(t *testing.T) {
	f := large(5000)
	reader, err := file.NewParquetReader(bytes.NewReader(exported(t, f, "parquet")))
	check(t, err)
	ints := slices.DeleteFunc(f.Columns[0].Ints, func(n int64) bool { return n == frame.NullInt })
	floats := slices.DeleteFunc(f.Columns[1].Floats, math.IsNaN)
	texts := slices.DeleteFunc(f.Columns[2].Texts, func(text string) bool { return text == "" })
	for i, want := range [][]any{
		{slices.Min(ints), slices.Max(ints), 5000 - len(ints)},
		{slices.Min(floats), slices.Max(floats), 5000 - len(floats)},
		{slices.Min(texts), slices.Max(texts), 5000 - len(texts)},
	} {
		chunk, err := reader.MetaData().RowGroup(0).ColumnChunk(i)
		check(t, err)
		statistics, err := chunk.Statistics()
		check(t, err)
		var got []any
		switch s := statistics.(type) {
		case *metadata.Int64Statistics:
			got = []any{s.Min(), s.Max(), int(s.NullCount())}
		case *metadata.Float64Statistics:
			got = []any{s.Min(), s.Max(), int(s.NullCount())}
		case *metadata.ByteArrayStatistics:
			got = []any{string(s.Min()), string(s.Max()), int(s.NullCount())}
		}
		if !slices.Equal(got, want) {
			t.Errorf("column %d: got the least, greatest and nulls %v, want %v", i, got, want)
		}
	}
}

func checkColumn(t *testing.T, got foreignColumn, want *frame.Column, typeName string) {
	t.Helper()
	if got.Name != want.Name || got.Type != typeName || got.Unit != want.Unit || len(got.Values) != want.Len() {
		t.Fatalf("got %d values of %q as %s in %q; want %d of %+v", len(got.Values), got.Name, got.Type, got.Unit, want.Len(), want.Field)
	}
	for row, value := range got.Values {
		if (value == nil) != isNull(want, row) {
			t.Fatalf("row %d of %s: null is %v", row, want.Name, value == nil)
		}
		if value != nil {
			checkCell(t, want, row, *value)
		}
	}
}
