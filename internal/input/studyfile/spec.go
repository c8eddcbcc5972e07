// Package studyfile reads a study's YAML into a Spec. It checks everything that can be checked
// without the model, and keeps each value's place for later messages.
package studyfile

import (
	"time"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/scenariotable"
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
	// Vary holds the entries of `vary` and then those of `cross`.
	Vary      []Parameter
	Correlate []Correlation
	// Files is the pattern of the scenarios' own model files, beside a design of another kind.
	Files  Text
	Verify []Verification
	// FileLabels are the labels of a files design. Set them before Open.
	FileLabels []string
	// Warnings are those from reading a table design's file; Open sets them.
	Warnings []string

	// written holds the entries as the study gives them, once Vary has many more.
	written *[]Parameter
	table   *scenariotable.Table // of a table design, once it is open
}

// Parameter is an entry of `vary` or of a leader's `choose`.
type Parameter struct {
	Name    Text
	Targets []Text   // empty when the entry has no `target`
	Files   []Export // ascending; empty unless the parameter is given by model files
	Mode    Mode
	Unit    string
	Values  design.Values // nil in a table design
	Each    bool          // a parameter for each match of the targets, until ExpandEach
	Policy  bool          // an entry of `cross`
}

// Mode says how a parameter's value meets its target's.
type Mode string

// The modes.
const (
	ModeSet   Mode = "set"
	ModeScale Mode = "scale"
	ModeAdd   Mode = "add"
)

// Solver holds the settings of each solve.
type Solver struct {
	Gap       float64
	TimeLimit time.Duration // 0 for none
}
