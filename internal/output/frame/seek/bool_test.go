package seek

import (
	"path/filepath"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

func TestTruthValuesAcrossBlocks(t *testing.T) {
	column := &frame.Column{Field: frame.Field{Name: "open", Type: frame.Bool}}
	for row := range 3*blockRows + 5 {
		column.Ints = append(column.Ints, []int64{0, 1, frame.NullInt}[row%3])
	}
	path := filepath.Join(t.TempDir(), "t.arrow")
	if _, err := frame.WriteFile(path, &frame.Frame{Columns: []*frame.Column{column}}); err != nil {
		t.Fatal(err)
	}
	table, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	for row, value := range column.Ints {
		if table.Columns[0].Bool(int64(row)) != (value == 1) {
			t.Fatalf("row %d is not %d", row, value)
		}
	}
	if err := table.Close(); err != nil {
		t.Error(err)
	}
}
