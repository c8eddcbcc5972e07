package weights

import (
	_ "embed" // for schema

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

//go:embed schema.json
var schema string

// Kind is `kind: weights`.
var Kind = analysis.Kind{Name: "weights", Schema: schema, Parse: parse, Growing: []string{"draws"}}

type settings struct {
	Draws    int64
	Exact    bool
	Seed     uint64
	Terms    []studyfile.Text // empty for the model's own
	Tradeoff []studyfile.Goal
}

func parse(keys studyfile.Key) analysis.Settings {
	s := &settings{}
	s.Draws, s.Exact = keys.Require("draws", "1000, or draws: exact").CountOrExact(1)
	s.Seed = keys.Get("seed").Seed()
	s.Terms = keys.Get("terms").Texts("a term's name")
	s.Tradeoff, _ = keys.Get("tradeoff").Goals()
	return s
}

func (s *settings) Resolve(o *studyfile.Object) {
	o.CountOrExact("draws", s.Draws, s.Exact)
	o.Seed(s.Seed)
	o.Texts("terms", s.Terms)
	o.Goals("tradeoff", s.Tradeoff)
}

func (s *settings) Choices() []studyfile.Parameter { return nil }
func (s *settings) Points() float64                { return float64(max(1, s.Draws)) }
