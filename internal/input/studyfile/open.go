package studyfile

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// remarkHeaders head the columns of a scenario table that are for people, unless `vary` names them.
var remarkHeaders = []string{"scenario", "label", "description", "note", "notes", "comment", "comments", "remark", "remarks"}

// Open returns the design. For a table design, tableFile is the content of the file at s.Path,
// and s.Vary becomes one entry for each of its columns, in their order.
func (s *Scenarios) Open(tableFile []byte) (design.Design, error) {
	if s.Design != design.Table {
		return design.New(s.plan())
	}
	records, err := spreadsheet.ReadRecords(s.Path.Value, tableFile, s.Format, names(s.Vary))
	if err != nil {
		return nil, err
	}
	p := &parser{file: s.Path.Value}
	vary, columns := p.scenarioTable(records, s.Vary)
	if err := p.err(); err != nil {
		return nil, err
	}
	s.Vary, s.Warnings = vary, records.Warnings
	return design.FromColumns(columns), nil
}

func (s *Scenarios) plan() design.Plan {
	return design.Plan{Kind: s.Design, Samples: s.Samples, Seed: s.Seed, Levels: s.Levels, Values: valuesOf(s.Vary)}
}

func valuesOf(parameters []Parameter) []design.Values {
	values := make([]design.Values, len(parameters))
	for i, parameter := range parameters {
		values[i] = parameter.Values
	}
	return values
}

func names(parameters []Parameter) []string {
	texts := make([]string, len(parameters))
	for i, parameter := range parameters {
		texts[i] = parameter.Name.Value
	}
	return texts
}

func (p *parser) scenarioTable(records *spreadsheet.Records, declared []Parameter) (vary []Parameter, columns []design.List) {
	if len(records.Header) > design.MaxParameters {
		p.failAt(0, "the table has %d columns, and the limit is %d", len(records.Header), design.MaxParameters)
		return nil, nil
	}
	for i, header := range records.Header {
		if parameter, isInput := p.parameterOf(header, declared); isInput {
			vary, columns = append(vary, parameter), append(columns, p.column(records, i, parameter.Mode))
		}
	}
	for _, parameter := range declared {
		if name := parameter.Name.Value; !slices.Contains(names(vary), name) {
			p.failIn(parameter.Name.Place, "%s has no column %q%s", p.file, name, inputerr.Suggest(name, records.Header))
		}
	}
	if len(records.Rows) == 0 || len(vary) == 0 {
		p.failAt(0, "the table has no scenarios; it needs a header of addresses or vary names, and one scenario a row")
	}
	return vary, columns
}

// parameterOf returns the entry of `vary` that a header names, or else one with the header as its address.
func (p *parser) parameterOf(header string, declared []Parameter) (parameter Parameter, isInput bool) {
	if i := slices.Index(names(declared), header); i >= 0 {
		return declared[i], true
	}
	isRemark := header[0] == '#' || slices.Contains(remarkHeaders, spreadsheet.Fold(header))
	return Parameter{Name: Text{Value: header, Place: p.cell(0, header)}, Mode: ModeSet}, !isRemark
}

func (p *parser) cell(line int, header string) inputerr.Place {
	return inputerr.Place{File: p.file, Line: line, Detail: fmt.Sprintf("column %q", abbreviate(header))}
}

func (p *parser) column(records *spreadsheet.Records, index int, mode Mode) design.List {
	column := make(design.List, len(records.Rows))
	for i, row := range records.Rows {
		column[i] = row[index]
		if fault := cellFault(column[i], mode); fault != "" {
			p.failIn(p.cell(records.Lines[i], records.Header[index]), "%s", fault)
		}
	}
	return column
}

func cellFault(value spreadsheet.Value, mode Mode) string {
	switch {
	case value.IsNumber:
	case value.IsBlank():
		return "the cell is empty; every scenario needs a value in every column"
	case notFinite.MatchString(value.Text):
		return value.Text + " is not a finite number"
	case mode.needsNumbers():
		return fmt.Sprintf("the mode %s needs a number, found %q", mode, abbreviate(value.Text))
	}
	return ""
}
