package modeldata_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/hazwaste"
	"github.com/ecosweep/ecosweep/models/iswm"
	"github.com/ecosweep/ecosweep/models/pet"
	"github.com/ecosweep/ecosweep/models/wio"
)

// habit is a way in which someone saves every table of a model.
type habit struct {
	name, ending string
	delimiter    rune
	// decimal and thousands replace a number's point, and group its digits.
	decimal, thousands string
	encoding           encoding.Encoding
	note               string // fills a column of notes, and a title
	header             func(string) string
}

var habits = []habit{
	{"German Excel", ".csv", ';', ",", ".", charmap.Windows1252, "geschätzt, für 2020", strings.ToUpper},
	{"French Calc", ".CSV", ';', ",", "\u202f", unicode.UTF8, "estimé", strings.ToLower},
	{"American Excel", ".csv", ',', ".", ",", unicode.UTF8BOM, `a "guess"; see below`, strings.ToLower},
	{"Japanese Excel", ".csv", ',', ".", ",", japanese.ShiftJIS, "産業連関表より", strings.ToUpper},
	{"Unicode text", ".txt", '\t', ".", "", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "≈", strings.ToUpper},
	{"workbook", ".xlsx", 0, "", "", nil, "checked", strings.ToUpper},
}

var (
	plainNumber = regexp.MustCompile(`^(-?)(\d+)(\.\d+)?([eE].*)?$`)
	// names are the columns whose digits are not quantities.
	names = []string{"waste", "period", "row"}
)

func (h habit) number(text string) string {
	parts := plainNumber.FindStringSubmatch(text)
	if parts == nil {
		return text
	}
	whole := parts[2]
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + h.thousands + whole[at:]
	}
	return parts[1] + whole + strings.Replace(parts[3], ".", h.decimal, 1) + parts[4]
}

// dress gives a table a title, a margin, blank rows, notes and headers in another case.
func (h habit) dress(t *testing.T, data []byte) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	check(t, err)
	width := len(rows[0]) + 2
	dressed := [][]string{make([]string, width), make([]string, width)}
	dressed[0][0] = h.note
	for i, row := range rows {
		cells := []string{""}
		for column, cell := range row {
			if i == 0 {
				cell = " " + h.header(cell)
			} else if h.delimiter != 0 && !slices.Contains(names, rows[0][column]) {
				cell = h.number(cell)
			}
			cells = append(cells, cell)
		}
		dressed = append(dressed, append(cells, h.note))
	}
	dressed[2][width-1] = "Notes"
	return append(dressed, make([]string, width))
}

func (h habit) save(t *testing.T, files spreadsheet.Files) (path string) {
	t.Helper()
	dir := t.TempDir()
	if h.delimiter == 0 {
		return h.saveWorkbook(t, files, filepath.Join(dir, "Tables.xlsx"))
	}
	for name, data := range files {
		var text bytes.Buffer
		writer := csv.NewWriter(&text)
		writer.Comma, writer.UseCRLF = h.delimiter, true
		check(t, writer.WriteAll(h.dress(t, data)))
		encoded, err := h.encoding.NewEncoder().Bytes(text.Bytes())
		check(t, err)
		check(t, os.WriteFile(filepath.Join(dir, h.header(strings.TrimSuffix(name, ".csv"))+h.ending), encoded, 0o600))
	}
	return dir
}

func (h habit) saveWorkbook(t *testing.T, files spreadsheet.Files, path string) string {
	t.Helper()
	book := excelize.NewFile()
	check(t, book.SetSheetName("Sheet1", "Notes on routes"))
	for name, data := range files {
		sheet := h.header(strings.TrimSuffix(name, ".csv"))
		_, err := book.NewSheet(sheet)
		check(t, err)
		for line, row := range h.dress(t, data) {
			for column, text := range row {
				cell, _ := excelize.CoordinatesToCellName(column+1, line+1)
				check(t, book.SetCellDefault(sheet, cell, text)) // as a number if it is one
			}
		}
	}
	check(t, book.SaveAs(path))
	return path
}

func checkHabits(t *testing.T, kind *models.Kind, files spreadsheet.Files) {
	t.Helper()
	set, err := modeldata.Load(kind, "clean", files, spreadsheet.Options{})
	check(t, err)
	if set.Warnings() != nil {
		t.Errorf("the clean tables give the warnings %q", set.Warnings())
	}
	want := dump(kind, set)
	for _, h := range habits {
		t.Run(h.name, func(t *testing.T) {
			path := h.save(t, files)
			saved, err := spreadsheet.Collect(path, modeldata.TableNames(kind))
			check(t, err)
			set, err := modeldata.Load(kind, path, saved, spreadsheet.Options{})
			check(t, err)
			got := dump(kind, set)
			// Final demands are named nowhere but in headers, so they keep the case they were given.
			if got != want && (kind.Name != "wio" || !strings.EqualFold(got, want)) {
				t.Errorf("got %.500s", difference(got, want))
			}
		})
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) { checkHabits(t, kind, filesWith(nil)) }

func TestReferenceTablesAsPeopleSaveThem(t *testing.T) {
	for folder, kind := range map[string]*models.Kind{
		"pet": pet.Kind(), "iswm-region": iswm.Kind(), "hazwaste-bay-area": hazwaste.Kind(), "wio-japan2000": wio.Kind(),
	} {
		t.Run(folder, func(t *testing.T) {
			files, err := spreadsheet.Collect(testenv.Shared(t, "data/"+folder), modeldata.TableNames(kind))
			check(t, err)
			checkHabits(t, kind, files)
		})
	}
}

func TestSheetsThatAreNotTables(t *testing.T) {
	workbook := habits[len(habits)-1]
	open := func(changes map[string]string) (*modeldata.Set, error) {
		files, err := spreadsheet.Collect(workbook.save(t, filesWith(changes)), nil)
		check(t, err)
		return modeldata.Load(kind, "t.xlsx", files, spreadsheet.Options{})
	}
	_, err := open(map[string]string{"routes": "", "route": clean["routes"]})
	wantInputError(t, err, `t.xlsx: sheet "ROUTE": no table has this name; did you mean "routes"?`)
	_, err = open(edit(t, "routes", ",7", ",seven"))
	wantInputError(t, err, `t.xlsx:5: sheet "ROUTES", column "cost": "seven" is not a number`)
	set, err := open(map[string]string{"routes": "", "links": clean["routes"]})
	check(t, err)
	if warnings := set.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "these sheets are not read: LINKS (") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func BenchmarkLoadJapan(b *testing.B) {
	files, err := spreadsheet.Collect(testenv.Shared(b, "data/wio-japan2000"), modeldata.TableNames(wio.Kind()))
	check(b, err)
	for b.Loop() {
		_, err := modeldata.Load(wio.Kind(), "t", files, spreadsheet.Options{})
		check(b, err)
	}
}
