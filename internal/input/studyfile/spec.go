// Package studyfile reads a study's YAML into a Spec. It checks everything that can be checked
// without the model, and keeps each value's place for later messages.
package studyfile

import (
	"time"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Spec is a study as written, with its defaults filled in. Lists keep the file's order.
type Spec struct {
	Model       Model
	Set         []Assignment
	Fix         []Assignment // the values are numbers
	Measures    []Measure
	Constraints []Text
	Scenarios   *Scenarios // nil for a study of one scenario
	Analysis    Analysis
	Solver      Solver
	Keep        Keep
}

// Text is a piece of the user's text and where it stands.
type Text struct {
	Value string
	Place inputerr.Place
}

// Model says which model to build, and from what.
type Model struct {
	Kind, Path Text
	Format     spreadsheet.Options // the keys that settle what a table's file leaves ambiguous
}

// Assignment gives a value to an address or a variable.
type Assignment struct {
	Name  Text
	Value spreadsheet.Value
}

// Measure is a named expression.
type Measure struct {
	Name, Expression Text
	Unit             string
}

// Scenarios is the outer design.
type Scenarios struct {
	Place   inputerr.Place
	Design  string // one of the design package's kinds
	Samples int64
	Seed    uint64
	Levels  int                 // of a morris design
	Path    Text                // of a table design
	Format  spreadsheet.Options // of a table design
	Vary    []Parameter
	// Warnings are those from reading a table design's file; Open sets them.
	Warnings []string
}

// Parameter is an entry of `vary` or of a leader's `choose`.
type Parameter struct {
	Name    Text
	Targets []Text // empty when the entry has no `target`
	Mode    Mode
	Unit    string
	Values  design.Values // nil in a table design
}

// Mode says how a parameter's value meets its target's.
type Mode string

// The modes.
const (
	ModeSet   Mode = "set"
	ModeScale Mode = "scale"
	ModeAdd   Mode = "add"
)

// The kinds of analysis.
const (
	Solve    = "solve"
	Frontier = "frontier"
	Weights  = "weights"
	Bilevel  = "bilevel"
)

// Goal is an expression to minimise or maximise.
type Goal struct {
	Expression Text
	Maximize   bool
	Step       float64 // of a frontier's objective; 0 when not given
}

// Analysis holds the keys of every kind of analysis; only those of Kind are set.
type Analysis struct {
	Kind Text // solve, frontier, weights or bilevel

	Goal *Goal // solve; nil for the model's own objective

	Objectives []Goal  // frontier: two or more
	Points     int64   // frontier: levels of each bounded objective that has no entry in Limits
	Limits     []Limit // frontier: each names an objective after the first
	Exact      bool    // `points: exact` or `draws: exact`

	Draws int64  // weights
	Seed  uint64 // weights
	Terms []Text // weights; empty for the model's own

	Leader      Goal        // bilevel
	Choose      []Parameter // bilevel: each has design.Levels as its Values
	Constraints []Text      // bilevel: the leader's
	Follower    *Goal       // bilevel; nil for the model's own objective
	Pessimistic bool        // bilevel

	Tradeoff []Goal // weights and bilevel
}

// Limit lists the levels of one bounded objective.
type Limit struct {
	Name   Text
	Levels design.Levels // numbers
}

// Solver holds the settings of each solve.
type Solver struct {
	Gap       float64
	TimeLimit time.Duration // 0 for none
}

// Keep says which detail tables to write.
type Keep struct {
	Variables, Duals bool
}
