// Package kinds lists the kinds of analysis. Nothing else names one.
package kinds

import (
	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/alternatives"
	"github.com/ecosweep/ecosweep/internal/analysis/bilevel"
	"github.com/ecosweep/ecosweep/internal/analysis/frontier"
	"github.com/ecosweep/ecosweep/internal/analysis/solve"
	"github.com/ecosweep/ecosweep/internal/analysis/weights"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

// All are the kinds that a study may name. The first is the default.
var All = []analysis.Kind{
	solve.Kind,
	frontier.Kind,
	weights.Kind,
	bilevel.Kind,
	alternatives.Kind,
}

// Formats is All as the reader of study files takes it.
func Formats() []studyfile.AnalysisKind {
	formats := make([]studyfile.AnalysisKind, len(All))
	for i, kind := range All {
		parse := func(keys studyfile.Key) studyfile.Settings { return kind.Parse(keys) }
		formats[i] = studyfile.AnalysisKind{Name: kind.Name, Schema: kind.Schema, Parse: parse}
	}
	return formats
}

// Paths gathers a list of keys from every kind, as paths from the top of a study.
func Paths(keys func(analysis.Kind) []string) (paths []string) {
	for _, kind := range All {
		for _, key := range keys(kind) {
			paths = append(paths, "analysis."+key)
		}
	}
	return paths
}
