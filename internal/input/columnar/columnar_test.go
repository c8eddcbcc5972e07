package columnar_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/columnar"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// samples returns the files that testdata/write.py wrote.
func samples(t *testing.T) map[string][]byte {
	t.Helper()
	paths, _ := filepath.Glob("testdata/*.*[^y]")
	files := map[string][]byte{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = data
	}
	if len(files) != 8 {
		t.Fatalf("found %d samples", len(files))
	}
	return files
}

func show(columns []spreadsheet.Column) string {
	var text strings.Builder
	for _, column := range columns {
		text.WriteString(column.Name + ":")
		for row := range column.Len() {
			if cell := column.At(row); cell.IsNumber {
				fmt.Fprint(&text, " ", cell)
			} else {
				fmt.Fprintf(&text, " %q", cell.Text)
			}
		}
		fmt.Fprintln(&text, "", column.Unreadable == "")
	}
	return text.String()
}

func TestEveryWriterGivesTheSameTable(t *testing.T) {
	const want = `label: "a name of more than twelve bytes" "" "Zürich" true
site: "north" "south" "north" true
price: 0.1 "" -2.5 true
share: 0.5 0.25 1 true
year: 2030 2040 4000000000 true
count: -1 0 7 true
fee: 1.1 -0.07 "" true
open: "true" "false" "" true
notes: "" "" "" false
`
	for name, data := range samples(t) {
		// The contents tell the format, whatever the name.
		if columns, err := columnar.Read("table.dat", data); err != nil || show(columns) != want {
			t.Errorf("%s: got %v and\n%s", name, err, show(columns))
		}
	}
}

func TestAFileCutShortIsRefused(t *testing.T) {
	for name, data := range samples(t) {
		for size := 0; size < len(data); size += 8 {
			if _, err := columnar.Read(name, data[:size]); !inputerr.Is(err) {
				t.Fatalf("%s cut to %d bytes: got %v", name, size, err)
			}
		}
	}
}
