package spreadsheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	// headerSearchRows is how far down a header may stand, blank rows aside.
	headerSearchRows = 50
	// longestTitle is the most bytes of a cell that can mark its row as the header.
	longestTitle = 200
)

// Sheet is a table without its title, its blank rows and its blank columns.
// Cells of a text file are text until Number reads them.
type Sheet struct {
	Place    inputerr.Place // of the header
	Header   []string       // "" for a column that has cells and no name
	Rows     [][]Value      // each as long as Header
	Lines    []int          // of each row in the file
	Warnings []string

	delimiter byte // 0 in a workbook
	decimals  decimals
}

// At returns the place of a cell, or of a whole line if the column is "".
func (s *Sheet) At(line int, column string) inputerr.Place { return CellPlace(s.Place, line, column) }

// CellPlace narrows a table's place to a line and, unless it is "", a column.
func CellPlace(place inputerr.Place, line int, column string) inputerr.Place {
	place.Line = line
	if column != "" {
		place.Detail = strings.TrimPrefix(fmt.Sprintf("%s, column %q", place.Detail, column), ", ")
	}
	return place
}

// Warn records something that was read in a way the user may not expect.
func (s *Sheet) Warn(at inputerr.Place, format string, args ...any) {
	s.Warnings = append(s.Warnings, at.Errorf(format, args...).Error())
}

// row is a line of a file that is not blank.
type row struct {
	line  int
	cells []Value
}

func (r row) filled() (count int) {
	for _, cell := range r.cells {
		if !cell.IsBlank() {
			count++
		}
	}
	return count
}

// lone returns the row's text if it has just one cell, else "".
func (r row) lone() string {
	if r.filled() != 1 {
		return ""
	}
	return r.cells[slices.IndexFunc(r.cells, func(cell Value) bool { return !cell.IsBlank() })].Text
}

// matches counts the columns that the row names.
func (r row) matches(columns []string) (count int) {
	named := map[string]bool{}
	for _, cell := range r.cells {
		// Folding is slow, and most cells are numbers or, under a wrong delimiter, whole lines.
		if len(cell.Text) <= longestTitle && !isPlainDecimal(cell.Text) {
			named[Fold(cell.Text)] = true
		}
	}
	for _, column := range columns {
		if named[Fold(column)] {
			count++
		}
	}
	return count
}

// findHeader returns the first row that names the most columns. A title has one cell, and where
// no row names a column, the header is the first that is about as full as the others.
func findHeader(rows []row, columns []string) int {
	rows = rows[:min(len(rows), headerSearchRows)]
	fullest := 0
	for _, r := range rows {
		fullest = max(fullest, r.filled())
	}
	best, bestScore := 0, []int{0}
	for i, r := range rows {
		score := []int{r.matches(columns), min(r.filled(), 2), 0}
		if 2*r.filled() > fullest {
			score[2] = 1
		}
		if slices.Compare(score, bestScore) > 0 && !r.isComment() {
			best, bestScore = i, score
		}
		if slices.Equal(bestScore, []int{len(columns), 2, 1}) {
			break
		}
	}
	return best
}

// isComment reports whether the row is a remark after "# ", or a Markdown fence. A name such as "#1 PET" is none.
func (r row) isComment() bool {
	first := r.cells[0].Text
	return strings.HasPrefix(first, "# ") && !slices.ContainsFunc(r.cells, LooksNumeric) || r.filled() == 1 && (first == "#" || strings.HasPrefix(first, "```"))
}

// isFootnote reports whether the row is a sentence such as "Source: 2020 survey".
func (r row) isFootnote() bool {
	label, _, found := strings.Cut(strings.ReplaceAll(r.lone(), "：", ":"), ":")
	return found && IsNotesName(label) || strings.HasPrefix(r.lone(), "* ") || strings.HasPrefix(r.lone(), "※")
}

// wasSortedAbove reports whether the row looks like data that a sort has put just above its header.
func (r row) wasSortedAbove(header row) bool {
	return r.line == header.line-1 && r.filled() > 1 && 2*r.filled() > header.filled() &&
		!r.isComment() && slices.ContainsFunc(r.cells, LooksNumeric)
}

// arrange finds the header among the rows and fills the sheet.
func (s *Sheet) arrange(rows []row, columns []string) error {
	if len(rows) == 0 {
		return s.Place.Errorf("the table is empty: it has not even a header")
	}
	at := findHeader(rows, columns)
	header := rows[at].rejoined(s.delimiter)
	s.Place.Line = header.line
	if at > 0 && rows[at-1].wasSortedAbove(header) {
		return s.At(header.line-1, "").Errorf("this looks like a row of the table, but the header is below it; if it is a title, put a blank line after it")
	}
	rows = slices.DeleteFunc(rows[at+1:], row.isComment)
	for len(rows) > 0 && rows[len(rows)-1].isFootnote() {
		rows = rows[:len(rows)-1]
	}
	rows = s.withoutClosingText(header, rows)
	if s.delimiter != 0 {
		if err := s.checkWidths(header, rows); err != nil {
			return err
		}
	}
	return s.fill(header, rows)
}

// withoutClosingText drops sentences that stand alone below the table, after a blank line.
func (s *Sheet) withoutClosingText(header row, rows []row) []row {
	const leastWords = 3
	for end := len(rows) - 1; end > 0 && header.filled() > 1 && len(strings.Fields(rows[end].lone())) >= leastWords; end-- {
		if rows[end].line > rows[end-1].line+1 {
			s.Warn(s.At(rows[end].line, ""), "the text from %.40q on is taken as a note below the table", rows[end].lone())
			return rows[:end]
		}
	}
	return rows
}

// fill copies the columns that have a name or a cell.
func (s *Sheet) fill(header row, rows []row) error {
	var used []bool
	for _, r := range append(rows, header) {
		used = append(used, make([]bool, max(0, len(r.cells)-len(used)))...)
		for i, cell := range r.cells {
			used[i] = used[i] || !cell.IsBlank()
		}
	}
	if len(used)*len(rows) > maxCells {
		return tooManyCells(s.Place)
	}
	keep := func(r row) []Value {
		cells := append(r.cells, make([]Value, len(used)-len(r.cells))...)
		kept := cells[:0]
		for i, cell := range cells {
			if used[i] {
				kept = append(kept, cell)
			}
		}
		return kept
	}
	for _, cell := range keep(header) {
		s.Header = append(s.Header, cell.Text)
	}
	s.Rows, s.Lines = make([][]Value, len(rows)), make([]int, len(rows))
	for i, r := range rows {
		s.Rows[i], s.Lines[i] = keep(r), r.line
	}
	return nil
}

func tooManyCells(place inputerr.Place) error {
	return place.Errorf("the table has more than the limit of %d cells, blank ones included", maxCells)
}
