package spreadsheet

import (
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Records is a table that no model describes, such as a list of scenarios.
type Records struct {
	Header   []string
	Rows     [][]Value // each as long as Header
	Lines    []int     // of each row in the file
	Warnings []string
}

// ReadRecords reads a CSV or TSV file, or a workbook's only sheet or its sheet "scenarios".
// The columns, which may be none, help to find the header, and lend it their spelling.
// Every cell that reads as a number is one. Columns without a name are left out.
func ReadRecords(name string, data []byte, o Options, columns []string) (*Records, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	sheet, err := readAlone(name, data, o, columns)
	if err != nil {
		return nil, err
	}
	var problems Problems
	sheet.dropUnnamed()
	for _, title := range Respell(sheet.Header, columns) {
		problems.Add(sheet.Place.Errorf("the column %q appears twice", title))
	}
	sheet.readNumbers(o, columns, &problems)
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return &Records{Header: sheet.Header, Rows: sheet.Rows, Lines: sheet.Lines, Warnings: sheet.Warnings}, nil
}

func readAlone(name string, data []byte, o Options, columns []string) (*Sheet, error) {
	if !hasEnding(name, workbookEndings) {
		return readText(name, data, o, columns)
	}
	book, err := openWorkbook(name, data)
	if err != nil {
		return nil, err
	}
	sheets := book.file.GetSheetList()
	if at := slices.IndexFunc(sheets, func(sheet string) bool { return Fold(sheet) == "scenarios" }); at >= 0 {
		return book.read(sheets[at], columns)
	}
	if len(sheets) > 1 {
		sheets = slices.DeleteFunc(sheets, book.holdsNoTable)
	}
	if len(sheets) != 1 {
		return nil, inputerr.Place{File: name}.Errorf(`name the sheet to read "scenarios" (the sheets are %s)`, strings.Join(book.file.GetSheetList(), ", "))
	}
	return book.read(sheets[0], columns)
}

func (s *Sheet) dropUnnamed() {
	if !slices.Contains(s.Header, "") {
		return
	}
	s.Warn(s.Place, "a column has no name, and is not read")
	for row, cells := range s.Rows {
		s.Rows[row] = cells[:0]
		for i, cell := range cells {
			if s.Header[i] != "" {
				s.Rows[row] = append(s.Rows[row], cell)
			}
		}
	}
	s.Header = slices.DeleteFunc(s.Header, func(title string) bool { return title == "" })
}

// readNumbers makes a number of every cell that is one, outside the columns of notes.
func (s *Sheet) readNumbers(o Options, columns []string, problems *Problems) {
	var data []int
	for i, title := range s.Header {
		if slices.Contains(columns, title) || !slices.Contains(notesWords, strings.TrimSuffix(Fold(title), "s")) {
			data = append(data, i)
		}
	}
	for row, cells := range s.Rows {
		for _, i := range data {
			s.Observe(s.Lines[row], cells[i])
		}
	}
	for _, err := range SettleDecimals([]*Sheet{s}, o) {
		problems.Add(err)
	}
	for row, cells := range s.Rows {
		for _, i := range data {
			if number, err := s.Number(cells[i]); err == nil {
				cells[i].Number, cells[i].IsNumber = number, true
			} else if LooksNumeric(cells[i]) {
				problems.Add(s.At(s.Lines[row], s.Header[i]).Errorf("%v", err))
			}
		}
	}
}
