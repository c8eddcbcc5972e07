package spreadsheet

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// noDelimiter is the delimiter of a file with one column.
const noDelimiter = '\n'

// delimiters are in the order that breaks ties: the later ones are more often part of a cell.
var delimiters = []byte{'\t', ';', '|', ','}

// delimiterLine is Excel's way to declare a delimiter.
var delimiterLine = regexp.MustCompile(`^(?i)"?sep=(.)"?[ ,;\t]*\n`)

// readText reads a CSV or TSV file whose header should hold some of the columns.
func readText(name string, data []byte, o Options, columns []string) (*Sheet, error) {
	text, warning, err := decodeText(name, data, o.Encoding)
	if err != nil {
		return nil, err
	}
	sheet := &Sheet{Place: inputerr.Place{File: name}}
	if warning != "" {
		sheet.Warnings = append(sheet.Warnings, warning)
	}
	if declared := delimiterLine.FindStringSubmatch(text); declared != nil && isDelimiter(declared[1][0]) {
		sheet.delimiter, text = declared[1][0], text[len(declared[0])-1:]
	} else {
		sheet.delimiter = findDelimiter(text, mark(o.Delimiter), columns)
	}
	rows, err := (&splitter{file: name, text: text, delimiter: sheet.delimiter}).rows(math.MaxInt)
	if err != nil {
		return nil, err
	}
	return sheet, sheet.arrange(rows, columns)
}

// findDelimiter returns the delimiter under which the file's start looks most like the table.
func findDelimiter(text string, preferred byte, columns []string) byte {
	candidates := delimiters
	if preferred != 0 {
		candidates = append([]byte{preferred}, delimiters...)
	}
	best, bestScore := byte(noDelimiter), []int{0}
	for _, delimiter := range append(slices.Clip(candidates), noDelimiter) {
		if score := delimiterScore(text, delimiter, columns); slices.Compare(score, bestScore) > 0 {
			best, bestScore = delimiter, score
		}
	}
	return best
}

// delimiterScore ranks a delimiter by the columns that its header names, then by whether that
// header has words and several cells, then by the rows that are as long.
func delimiterScore(text string, delimiter byte, columns []string) []int {
	if delimiter != noDelimiter && strings.IndexByte(text, delimiter) < 0 {
		return nil
	}
	// A wrong delimiter can make quotes look unbalanced; the rows before that still count.
	rows, _ := (&splitter{text: text, delimiter: delimiter}).rows(headerSearchRows)
	if len(rows) == 0 {
		return nil
	}
	at := findHeader(rows, columns)
	header := rows[at].rejoined(delimiter)
	width := len(header.cells)
	if width == 1 && delimiter != noDelimiter {
		return nil
	}
	worded, agreeing := 0, 0
	if slices.ContainsFunc(header.cells, func(cell Value) bool { return !LooksNumeric(cell) }) {
		worded = 1
	}
	for _, row := range rows[at+1:] {
		if len(row.cells) == width {
			agreeing++
		}
	}
	return []int{header.matches(columns), worded, min(width, 2), agreeing}
}

// rejoined mends a header in which an unquoted address such as routes[a,b].cost was cut at its comma.
func (r row) rejoined(delimiter byte) row {
	if delimiter != ',' {
		return r
	}
	mended, open := row{line: r.line}, 0
	for _, cell := range r.cells {
		if last := len(mended.cells) - 1; open > 0 {
			mended.cells[last].Text += "," + cell.Text
		} else {
			mended.cells = append(mended.cells, cell)
		}
		open += strings.Count(cell.Text, "[") - strings.Count(cell.Text, "]")
	}
	if open != 0 {
		return r
	}
	return mended
}

// splitter cuts text into cells. Unlike encoding/csv it allows spaces around quotes, and stray
// quotes inside a cell, while still refusing a quote that would swallow the following lines.
type splitter struct {
	file      string
	text      string // what is left
	delimiter byte
	line      int // lines passed
}

// rows returns up to limit rows that are not blank.
func (s *splitter) rows(limit int) ([]row, error) {
	var rows []row
	var cells []Value
	for total := 0; s.text != "" && len(rows) < limit; {
		current := row{line: s.line + 1}
		cells = cells[:0]
		for more := true; more; total++ {
			if total >= maxCells {
				return rows, tooManyCells(inputerr.Place{File: s.file})
			}
			cell, err := s.cell()
			if err != nil {
				return rows, err
			}
			cells = append(cells, Text(Clean(cell)))
			more = s.text != "" && s.text[0] != '\n'
			s.text = s.text[min(1, len(s.text)):]
		}
		s.line++
		current.cells = cells
		if current.filled() > 0 {
			current.cells = slices.Clone(cells)
			rows = append(rows, current)
		}
	}
	return rows, nil
}

// cell consumes a cell, up to its delimiter or line end.
func (s *splitter) cell() (string, error) {
	end := s.cellEnd(0)
	plain := s.text[:end]
	if !strings.Contains(plain, `"`) || !strings.HasPrefix(Clean(plain), `"`) {
		s.text = s.text[end:]
		return plain, nil
	}
	open := strings.IndexByte(plain, '"') + 1
	if length := quotedLength(s.text[open:]); length >= 0 {
		quoted, after := s.text[open:open+length], open+length+1
		if quotedEnd := s.cellEnd(after); Clean(s.text[after:quotedEnd]) == "" {
			s.text, s.line = s.text[quotedEnd:], s.line+strings.Count(quoted, "\n")
			return strings.ReplaceAll(quoted, `""`, `"`), nil
		}
		if after <= end { // as in: "Green" bottles
			s.text = s.text[end:]
			return plain, nil
		}
	}
	return "", inputerr.Place{File: s.file, Line: s.line + 1}.Errorf(`the quote that opens %.40q is not closed at the end of a cell; inside quotes, write a quote as ""`, plain[open:])
}

func (s *splitter) cellEnd(from int) int {
	for from < len(s.text) && s.text[from] != s.delimiter && s.text[from] != '\n' {
		from++
	}
	return from
}

// quotedLength returns the offset of the first quote that is not doubled, or -1.
func quotedLength(text string) int {
	for at := 0; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		at += next
		if !strings.HasPrefix(text[at:], `""`) {
			return at
		}
	}
}

var (
	wholeNumber = regexp.MustCompile(`^[-+]?[$€£¥]?\d+$`)
	numberTail  = regexp.MustCompile(`^\d+(\.\d+)?([eE][-+]?\d+)?%?$`)
)

// checkWidths finds the rows of a text file whose cells may have slipped under the wrong headers.
func (s *Sheet) checkWidths(header row, rows []row) error {
	width := len(header.cells)
	// Some programs end every row but the header with a delimiter.
	uniform := len(rows) > 1 && !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(rows[0].cells) })
	var problems Problems
	warned := false
	for _, r := range rows {
		place := s.At(r.line, "")
		switch extra := (row{cells: r.cells[min(width, len(r.cells)):]}); {
		case len(r.cells) < width && !warned && (row{cells: header.cells[len(r.cells):]}).filled() > 0:
			warned = true
			s.Warn(place, "the row has %d cells and the header has %d; the missing cells of short rows are taken as blank", len(r.cells), width)
		case len(extra.cells) == 0:
		case s.delimiter == ',' && (extra.filled() > 0 || !uniform) && r.splitNumber() != "":
			problems.Add(place.Errorf("the row has %d cells and the header has %d; if %s is one number, put it in quotes or write it without the comma",
				len(r.cells), width, r.splitNumber()))
		case extra.filled() > 0:
			problems.Add(place.Errorf("the row has %d cells and the header has %d; name every column, and put quotes around a cell that holds %q",
				len(r.cells), width, string(s.delimiter)))
		}
	}
	return problems.Err()
}

// splitNumber returns the first two neighbouring cells that could be one number with a comma, or "".
func (r row) splitNumber() string {
	for i := 1; i < len(r.cells); i++ {
		if before, after := r.cells[i-1].Text, r.cells[i].Text; wholeNumber.MatchString(before) && numberTail.MatchString(after) {
			return before + "," + after
		}
	}
	return ""
}
