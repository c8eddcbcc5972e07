package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// longestListing is the most bytes of a command or a study that the page repeats.
const longestListing = 32 << 10

// drawProvenance says how to get the same result again.
func (r *result) drawProvenance(p *page) {
	p.section("Reproduce this run")
	if r.Command != "" {
		p.say("%s", pick(r.Partial != nil, "This command runs the whole study.",
			"With the same inputs and versions, this command gives the same tables byte for byte, on any number of workers. Only a point that hits a time limit can differ."))
		p.add(block{Code: words.Clip(r.Command, longestListing)})
	}
	p.prose(r.runTable())
	p.add(block{Fold: "The study, with its defaults filled in", Code: studyText(r.Study)})

	names := head(slices.Sorted(maps.Keys(r.Inputs)), pageRows)
	inputs := &table{Title: "Input files"}
	inputs.add(column{Name: "file"}, each(names, words.Name))
	inputs.add(column{Name: "SHA-256"}, each(names, func(name string) string { return r.Inputs[name] }))
	p.folded(inputs)

	names = slices.Sorted(maps.Keys(r.Tables))
	outputs := &table{Title: "Output tables", Note: "To get one as CSV: ecosweep export DIR TABLE"}
	outputs.add(column{Name: "table"}, names)
	outputs.add(column{Name: "rows", Numeric: true}, each(names, func(name string) string { return words.Int(r.Tables[name].Rows) }))
	outputs.add(column{Name: "SHA-256"}, each(names, func(name string) string { return r.Tables[name].SHA256 }))
	p.folded(outputs)
}

func (r *result) runTable() *table {
	m := r.Model
	facts := [][]string{
		{"Model", fmt.Sprintf("%s: %s (%s integer), %s, %s", m.Kind,
			words.Count(m.Variables, "variable"), words.Int(m.Integers), words.Count(m.Rows, "row"), words.Count(m.Nonzeros, "nonzero"))},
		{"Points", r.tally()},
		{"Solver", "HiGHS " + r.SolverVersion + ", " + words.Count(r.SolverCalls, "call") + pick(r.Plain, ", with every fast path off", "")},
		{"Version", "ecosweep " + r.ToolVersion},
	}
	if r.Partial == nil {
		facts = append(facts, []string{"Finished", r.Timings.Finished.UTC().Format("2 January 2006, 15:04 UTC") + ", after " + duration(r.Timings.WallSeconds)})
	}
	if len(r.Builds) > 1 {
		builds := each(head(r.Builds, summaryRows), func(b manifest.Build) string { return words.Clip(b.String(), longestMeaning) })
		facts = append(facts, []string{"Builds", "several solved its points, so one alone may give other bytes: " + strings.Join(builds, "; ")})
	}
	if gap := r.study.Solver.Gap; gap > 0 {
		facts = append(facts, []string{"Gap", "a point within " + words.Percent(gap) + " of its proven bound counts as optimal"})
	}
	return &table{Columns: make([]column, 2), Rows: each(facts, func(cells []string) row { return row{Cells: cells} })}
}

func duration(seconds float64) string {
	if seconds < 60 {
		return words.Short(seconds, 2) + " s"
	}
	return (time.Duration(seconds) * time.Second).String()
}

// studyText writes the resolved study as a study file. JSON is YAML, but not as people write it.
func studyText(study []byte) string {
	var root yaml.Node
	if len(study) > longestListing || yaml.Unmarshal(study, &root) != nil {
		return "# It is too long to show here: see `study` in manifest.json."
	}
	loosen(&root)
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if encoder.Encode(&root) != nil || encoder.Close() != nil {
		return string(study)
	}
	return text.String()
}

// loosen drops JSON's quotes and braces. A list of plain values stays on its line.
func loosen(node *yaml.Node) {
	nested := slices.ContainsFunc(node.Content, func(child *yaml.Node) bool { return child.Kind != yaml.ScalarNode })
	if node.Kind != yaml.SequenceNode || nested {
		node.Style = 0
	}
	for _, child := range node.Content {
		loosen(child)
	}
}
