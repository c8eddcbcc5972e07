package studyfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/scenariotable"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

func (s *Scenarios) openTable(file []byte) (design.Design, error) {
	table, err := scenariotable.Read(s.Path.Value, file, s.Format, names(s.Uncertain()))
	if err != nil {
		return nil, err
	}
	p := &parser{file: s.Path.Value}
	vary := p.tableParameters(table, s)
	if err := p.err(); err != nil {
		return nil, err
	}
	if len(vary) > design.MaxParameters {
		s.written = new(s.entries()) // an entry for every column would make the resolved study invalid
	}
	s.Vary, s.Warnings = append(vary, s.Policies()...), append(s.Warnings, table.Warnings...)
	s.table = table
	return design.FromColumns(table.Inputs, table.Labels), nil
}

// CellOf finds the first cell in which a parameter of an open table design has one of its values.
func (s *Scenarios) CellOf(parameter int, value spreadsheet.Value) inputerr.Place {
	column, row := &s.table.Inputs[parameter], 0
	for row < column.Len()-1 && column.At(row) != value {
		row++
	}
	return inColumn(s.table.Place(row), column.Name)
}

// tableParameters returns for each input the entry of `vary` that its header names, or else one
// with the header as its address.
func (p *parser) tableParameters(table *scenariotable.Table, s *Scenarios) (vary []Parameter) {
	if len(table.Inputs) > design.MaxColumns {
		p.failAt(0, "the table has %d columns, and the limit is %d", len(table.Inputs), design.MaxColumns)
		return nil
	}
	declared := positions(s.Vary)
	for i := range table.Inputs {
		column := &table.Inputs[i]
		parameter := Parameter{Name: Text{Value: column.Name, Place: inColumn(inputerr.Place{File: p.file}, column.Name)}, Mode: ModeSet}
		if at, isDeclared := declared[column.Name]; isDeclared {
			parameter = s.Vary[at]
		}
		if parameter.Policy {
			p.failIn(parameter.Name.Place, "%q is also a column of %s; a policy cannot set what the future decides", column.Name, p.file)
		}
		p.checkCells(table, column, parameter.Mode)
		vary = append(vary, parameter)
	}
	found := positions(vary)
	for _, parameter := range s.Uncertain() {
		name := parameter.Name.Value
		if _, isFound := found[name]; !isFound {
			nearby := slices.Clip(table.Header[:min(len(table.Header), design.MaxParameters)])
			p.failIn(parameter.Name.Place, "%s has no column %q%s", p.file, name, inputerr.Suggest(name, nearby))
		}
	}
	if table.Len() == 0 || len(vary) == 0 {
		p.failAt(0, "the table has no scenarios; it needs a header of addresses or vary names, and one scenario a row")
	}
	return vary
}

func inColumn(row inputerr.Place, header string) inputerr.Place {
	row.Detail = strings.TrimPrefix(fmt.Sprintf("%s, column %q", row.Detail, abbreviate(header)), ", ")
	return row
}

func (p *parser) checkCells(table *scenariotable.Table, column *spreadsheet.Column, mode Mode) {
	// A wide table of blanks must not fill the memory with messages.
	const mostCounted = 100 * maxFaults
	if column.Unreadable != "" {
		p.failIn(inColumn(inputerr.Place{File: p.file}, column.Name), "%s", column.Unreadable)
		return
	}
	for row := 0; row < column.Len() && len(p.faults) < mostCounted; row++ {
		if fault := cellFault(column.At(row), mode); fault != "" {
			p.failIn(inColumn(table.Place(row), column.Name), "%s", fault)
		}
	}
}

func cellFault(value spreadsheet.Value, mode Mode) string {
	switch {
	case value.IsNumber && !math.IsInf(value.Number, 0):
	case value.IsBlank():
		return "the cell is empty; every scenario needs a value in every column"
	case value.IsNumber || notFinite.MatchString(value.Text):
		return value.String() + " is not a finite number"
	case mode.needsNumbers():
		return fmt.Sprintf("the mode %s needs a number, found %q", mode, abbreviate(value.Text))
	}
	return ""
}
