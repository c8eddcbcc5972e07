package studyfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// defaultTolerance is the relative error that `verify` allows: far above an export's rounding, and
// about a solver's own.
const defaultTolerance = 1e-6

// Export is the model as it was written at one value of a parameter.
type Export struct {
	Value spreadsheet.Value // a number
	Path  Text
}

// Verification is a further export, with which the interpolation between the others must agree.
type Verification struct {
	Path      Text
	Values    []Assignment // numbers, by parameter
	Tolerance float64
}

// ModelFiles is the pattern of the files that are the scenarios' models. It is empty if they share one model.
func (s *Scenarios) ModelFiles() Text {
	switch {
	case s == nil:
		return Text{}
	case s.Design == design.Files:
		return s.Path
	}
	return s.Files
}

// AnalysisJSON is the part of JSON under the key `analysis`.
func (s *Spec) AnalysisJSON() []byte { return s.Analysis.json() }

// exports reads a parameter's `files`, and returns them in the order of their values.
func (p *parser) exports(entry *node, values design.Values) []Export {
	n := entry.get("files")
	if n == nil {
		return nil
	}
	var exports []Export
	before := len(p.faults)
	for _, child := range p.children(n, mapping, "the model's file at each of two or more values, as in {1: base.lp, 2: double.lp}") {
		value, err := parseValue(strings.TrimSpace(child.key))
		switch {
		case err != nil || !value.IsNumber:
			p.fail(child, "%q is not a number; each key of `files` is the value at which the model was exported", abbreviate(child.key))
		case slices.ContainsFunc(exports, func(e Export) bool { return e.Value.Number == value.Number }):
			p.fail(child, "the value %s has two files", value)
		}
		exports = append(exports, Export{value, p.text(child, "a path")})
	}
	switch {
	case len(p.faults) > before:
	case len(exports) < 2:
		p.fail(n, "needs the model at two or more values, as in {1: base.lp, 2: double.lp}")
	case entry.get("target") != nil:
		p.fail(entry.get("target"), "give either files or target, not both: the files show which numbers the parameter changes")
	case entry.get("each") != nil:
		p.fail(entry.get("each"), "needs a target with a wildcard, which a parameter with files does not have")
	case values != nil && values.IsText():
		p.fail(entry, "a parameter with files needs numbers, but some values are text; for a model file in each scenario, use `design: files`")
	}
	slices.SortFunc(exports, func(a, b Export) int { return cmp.Compare(a.Value.Number, b.Value.Number) })
	return exports
}

// modelFiles reads the keys of `scenarios` that name model files.
func (p *parser) modelFiles(n *node, s *Scenarios) {
	s.Files = p.text(n.get("files"), `a pattern of paths, such as "runs/*.lp"`)
	if s.Design == design.Files {
		s.Path = p.text(p.require(n, "path", `"runs/*.lp"`), `a pattern of paths, such as "runs/*.lp"`)
		for _, key := range []string{"vary", "files"} {
			if extra := n.get(key); extra != nil {
				p.fail(extra, "the files design has a scenario for each file under `path`, and no %s; to give the files parameters, put `files` beside another design", key)
			}
		}
	}
	tolerance := p.tolerance(n.get("tolerance"), defaultTolerance)
	if n.get("tolerance") != nil && n.get("verify") == nil {
		p.fail(n.get("tolerance"), "is the tolerance of `verify`, which is missing")
	}
	entries := []*node{n.get("verify")}
	if entries[0] == nil || entries[0].shape != mapping {
		entries = p.children(entries[0], list, "a list such as [{path: check.lp, price: 1.4}]")
	}
	for _, entry := range entries {
		s.Verify = append(s.Verify, p.verification(entry, tolerance))
	}
}

func (p *parser) verification(entry *node, tolerance float64) Verification {
	if entry.shape != mapping {
		p.expected(entry, "a file with the values at which it was exported, as in {path: check.lp, price: 1.4}")
		return Verification{}
	}
	v := Verification{Path: p.text(p.require(entry, "path", "check.lp"), "a path"), Tolerance: p.tolerance(entry.get("tolerance"), tolerance)}
	for _, child := range entry.children {
		if child.key != "path" && child.key != "tolerance" {
			value, _ := p.numeric(child)
			v.Values = append(v.Values, Assignment{p.name(child), value})
		}
	}
	return v
}

func (p *parser) tolerance(n *node, fallback float64) float64 {
	tolerance, given := p.number(n)
	if !given {
		return fallback
	}
	if tolerance < 0 || tolerance >= 1 {
		p.expected(n, "a relative error from 0 to below 1, such as 1e-4")
	}
	return tolerance
}

// CheckExports refuses what cannot go with parameters that are given by files. The parameters are
// the design's and the leader's, which a table's columns may add to.
func (s *Spec) CheckExports(parameters []Parameter) error {
	p := &parser{}
	var given []string
	for _, parameter := range parameters {
		if parameter.Files == nil {
			continue
		}
		given = append(given, parameter.Name.Value)
		if s.Scenarios.ModelFiles().Value != "" {
			p.failIn(parameter.Name.Place, "a parameter's `files` change the one model that all scenarios share, but here each scenario has a file of its own")
		}
	}
	for _, v := range s.Verifications() {
		if given == nil {
			p.failIn(v.Path.Place, "`verify` checks parameters that are given by `files`, and there is none")
		}
		for _, value := range v.Values {
			if name := value.Name.Value; !slices.Contains(names(parameters), name) {
				p.failIn(value.Name.Place, "%q is no parameter of the study%s", abbreviate(name), inputerr.Suggest(name, append(given, "tolerance")))
			}
		}
	}
	return p.err()
}

// Verifications are the entries of `verify`.
func (s *Spec) Verifications() []Verification {
	if s.Scenarios == nil {
		return nil
	}
	return s.Scenarios.Verify
}

func exportsJSON(exports []Export) []byte {
	var o object
	for _, export := range exports {
		o.add(export.Value.Text, export.Path.json())
	}
	return o.json()
}

func (v Verification) json() []byte {
	var o object
	o.add("path", v.Path.json())
	for _, value := range v.Values {
		o.add(value.Name.Value, valueJSON(value.Value))
	}
	o.add("tolerance", numberJSON(v.Tolerance))
	return o.json()
}
