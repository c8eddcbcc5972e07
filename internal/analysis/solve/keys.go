package solve

import (
	_ "embed" // for schema

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

//go:embed schema.json
var schema string

// Kind is `kind: solve`.
var Kind = analysis.Kind{Name: "solve", Schema: schema, Parse: parse}

type Settings struct {
	Goal *studyfile.Goal // nil for the model's own objective
}

func parse(keys studyfile.Key) analysis.Settings { return &Settings{Goal: keys.OptionalSense()} }

func (s *Settings) Resolve(o *studyfile.Object)    { o.Sense(s.Goal) }
func (s *Settings) Choices() []studyfile.Parameter { return nil }
func (s *Settings) Points() float64                { return 1 }
