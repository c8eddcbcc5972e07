package studyfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

var (
	studyKeys   = []string{"model", "analysis", "scenarios", "set", "fix", "measures", "constraints", "solver", "keep", "$schema"}
	formatKeys  = []string{"encoding", "delimiter", "decimal"}
	modelKeys   = append([]string{"kind", "path"}, formatKeys...)
	measureKeys = []string{"expression", "unit"}
	solverKeys  = []string{"gap", "time_limit"}
)

// Parse reads a study. The name stands for the file in messages. The error joins every fault found.
// The first of the kinds is the default. With none, the keys under `analysis` are left unread.
func Parse(name string, data []byte, kinds ...AnalysisKind) (*Spec, error) {
	text, err := studyText(name, data)
	if err != nil {
		return nil, err
	}
	p := &parser{file: name, kinds: kinds}
	var spec *Spec
	if root := p.decode(text); p.object(root, studyKeys) {
		spec = p.study(root)
	}
	if err := p.err(); err != nil {
		return nil, err
	}
	return spec, nil
}

func studyText(name string, data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", inputerr.Place{File: name}.Errorf("a study file is limited to %d MiB; long lists of scenarios go in a table design", MaxBytes>>20)
	}
	text, err := spreadsheet.DecodeText(name, data, "")
	if fault, ok := errors.AsType[*inputerr.Error](err); ok {
		// That key is for tables: a study cannot name its own encoding.
		fault.Cause, _, _ = strings.Cut(fault.Cause, ", or set `encoding`")
	}
	// Text copied from a web page has no-break spaces, which look like YAML's spaces but are not.
	return strings.ReplaceAll(text, "\u00a0", " "), err
}

func (p *parser) study(root *node) *Spec {
	spec := &Spec{
		Model:       p.model(p.require(root, "model", "{kind: file, path: model.lp}")),
		Set:         p.assignments(root.get("set"), p.value),
		Fix:         p.assignments(root.get("fix"), p.numeric),
		Measures:    p.measures(root.get("measures")),
		Constraints: p.texts(root.get("constraints"), aConstraint),
		Scenarios:   p.scenarios(root.get("scenarios")),
		Analysis:    p.analysis(root.get("analysis")),
		Solver:      p.solver(root.get("solver")),
		Keep:        p.keep(root.get("keep")),
	}
	p.checkSize(spec)
	p.checkChoices(spec)
	return spec
}

const (
	aConstraint  = "a constraint such as landfilled <= 2e6"
	anExpression = "an expression such as cost + 2 co2"
)

func (p *parser) model(n *node) Model {
	if !p.object(n, modelKeys) {
		return Model{}
	}
	model := Model{
		Kind:   p.text(p.require(n, "kind", "file"), "a kind of model"),
		Path:   p.text(n.get("path"), "a path"),
		Format: p.format(n),
	}
	if model.Path.Value == "" {
		model.Path.Place = p.place(n)
	}
	return model
}

// formatFields gives the field behind each of formatKeys.
func formatFields(o *spreadsheet.Options) []*string {
	return []*string{&o.Encoding, &o.Delimiter, &o.Decimal}
}

func (p *parser) format(parent *node) spreadsheet.Options {
	var options spreadsheet.Options
	before := len(p.faults)
	for i, key := range formatKeys {
		n := parent.get(key)
		if n == nil {
			continue
		}
		if n.text == "" {
			p.expected(n, `a word, or a character in quotes such as ","`)
		}
		var alone spreadsheet.Options
		*formatFields(&alone)[i], *formatFields(&options)[i] = n.text, n.text
		p.failOn(n, alone.Validate())
	}
	if len(p.faults) == before {
		p.failOn(parent, options.Validate())
	}
	return options
}

// failOn reports an error, if there is one, as a fault at the node.
func (p *parser) failOn(n *node, err error) {
	if err != nil {
		p.fail(n, "%v", err)
	}
}

func (p *parser) assignments(n *node, read valueReader) []Assignment {
	var assignments []Assignment
	for _, entry := range p.children(n, mapping, "lines of name: value") {
		value, _ := read(entry)
		assignments = append(assignments, Assignment{Name: p.name(entry), Value: value})
	}
	return assignments
}

func (p *parser) measures(n *node) []Measure {
	var measures []Measure
	for _, entry := range p.children(n, mapping, "lines of name: expression") {
		expression := entry
		if entry.shape == mapping {
			p.object(entry, measureKeys)
			expression = p.require(entry, "expression", "cost + 2 co2")
		}
		measures = append(measures, Measure{
			Name:       p.name(entry),
			Expression: p.text(expression, anExpression),
			Unit:       p.text(entry.get("unit"), "a unit").Value,
		})
	}
	return measures
}

func (p *parser) solver(n *node) Solver {
	if n == nil || n.shape == null || !p.object(n, solverKeys) {
		return Solver{}
	}
	gap, _ := p.number(n.get("gap"))
	if gap < 0 || gap > 1 {
		p.expected(n.get("gap"), "a fraction from 0 to 1, such as 0.01 for 1%")
	}
	return Solver{Gap: gap, TimeLimit: p.duration(n.get("time_limit"))}
}

// checkSize refuses a study whose parts are each within the limit, but whose product is not.
func (p *parser) checkSize(spec *Spec) {
	scenarios, each := 1.0, spec.Analysis.pointsPerScenario()
	if spec.Scenarios != nil && spec.Scenarios.Design != design.Table {
		scenarios = spec.Scenarios.plan().Len() * design.Plan{Kind: design.Grid, Values: valuesOf(spec.Scenarios.Policies())}.Len()
	}
	switch {
	case scenarios > design.MaxPoints:
		p.failIn(spec.Scenarios.Place, "the design has %.4g scenarios, and the limit is %d", scenarios, design.MaxPoints)
	case each > design.MaxPoints:
		p.failIn(spec.Analysis.Kind.Place, "the analysis has %.4g points, and the limit is %d", each, design.MaxPoints)
	case scenarios*each > design.MaxPoints:
		p.failIn(spec.Analysis.Kind.Place, "%.0f scenarios of %.0f points make %.4g points, and the limit is %d",
			scenarios, each, scenarios*each, design.MaxPoints)
	}
}

// checkChoices refuses one name for two columns of the results.
func (p *parser) checkChoices(spec *Spec) {
	if spec.Scenarios == nil {
		return
	}
	for _, choice := range spec.Analysis.Choose {
		if slices.ContainsFunc(spec.Scenarios.Vary, func(v Parameter) bool { return v.Name.Value == choice.Name.Value }) {
			p.failIn(choice.Name.Place, "%q is also an entry of scenarios.vary; the leader cannot choose what the scenario decides", choice.Name.Value)
		}
	}
}
