package analysis

import "github.com/ecosweep/ecosweep/internal/input/studyfile"

// Kind is a kind of analysis: one package, listed in package kinds.
type Kind struct {
	// Name is the word under `kind` in a study.
	Name string
	// Schema is the JSON Schema of its keys, whose `properties` are the only valid ones.
	Schema string
	// Parse reads those keys.
	Parse func(studyfile.Key) Settings
	// Tables names the tables of its own that it may write.
	Tables []string
	// Growing are the keys, as paths under `analysis`, whose number may rise in a resumed run.
	// Ordered are the mappings whose order changes the results.
	Growing, Ordered []string
}

// Settings are an analysis's keys, as read.
type Settings interface {
	studyfile.Settings
	// Open parses the expressions in them. The study has no Size or Measures yet.
	Open(*Study) (Analysis, error)
}
