// Package manifest describes an output folder: what was run, on what, and what came of it.
// The file manifest.json is written last, so a folder that has one is whole.
package manifest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	// FileName is the manifest's name in an output folder.
	FileName = "manifest.json"
	// FormatVersion rises when a reader of earlier output folders would misread a new one.
	FormatVersion = 1
)

// Manifest is the content of manifest.json. It never holds a secret.
type Manifest struct {
	FormatVersion int    `json:"format_version"`
	Complete      bool   `json:"complete"`
	ToolVersion   string `json:"tool_version"`
	// Builds lists each program that contributed, the earliest first.
	Builds []Build `json:"builds,omitempty"`
	// Partial is set, and Complete is not, where the tables hold only what was solved so far.
	Partial *Partial `json:"partial,omitempty"`
	// Name is the study's name, for titles.
	Name string `json:"name"`
	// Command is a shell command that gives these tables again, run from where this one was.
	Command string `json:"command,omitempty"`
	Findings
	Timings Timings `json:"timings"`
	Tasks   Tasks   `json:"tasks"`
	Hosts   []Host  `json:"hosts"`
	// Identity is what a later run compares to tell whether it is the same study.
	Identity json.RawMessage `json:"identity,omitempty"`
}

// Partial says how much of an unfinished study its tables hold. Unsolved points have no rows.
type Partial struct {
	// Scenarios counts those that have a row in `results`.
	Scenarios int64 `json:"scenarios"`
	// PlannedPoints is 0 where only solving tells.
	PlannedPoints int64 `json:"planned_points"`
}

// Timings covers the run that finished the study; earlier, interrupted runs are not counted.
type Timings struct {
	Started     time.Time `json:"started"`
	Finished    time.Time `json:"finished"`
	WallSeconds float64   `json:"wall_seconds"`
	// SolveSeconds is the time that tasks spent in slots, summed over all slots.
	SolveSeconds float64 `json:"solve_seconds"`
}

// Tasks counts the tasks of the run that finished the study.
type Tasks struct {
	Solved int64 `json:"solved"`
	// Reused were answered from the checkpoint.
	Reused int64 `json:"reused"`
	// Retried counts the attempts that failed or arrived damaged, and were made again.
	Retried int64 `json:"retried"`
	// Failed used up their attempts; their points are `error` rows.
	Failed int64 `json:"failed"`
}

// Host is a machine that solved tasks.
type Host struct {
	Name  string `json:"name"`
	Tasks int64  `json:"tasks"`
}

// Read returns the manifest of an output folder. A folder without a usable one is an input error.
func Read(dir string) (*Manifest, error) {
	if info, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return nil, inputerr.Place{File: dir}.Errorf("no such folder")
	} else if err == nil && !info.IsDir() {
		return nil, inputerr.Place{File: dir}.Errorf("give the folder, not a file, that a run wrote with --out")
	}
	path := filepath.Join(dir, FileName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, inputerr.Place{File: dir}.Errorf(
			"no %s, so this is not a finished result; if a run stopped here, finish it with `ecosweep run --resume`; "+
				"`export --partial` and `report --partial` give what is solved so far", FileName)
	}
	at := inputerr.Place{File: path}
	if err != nil {
		return nil, at.Errorf("cannot be read: %v", errors.Unwrap(err))
	}
	return decode(data, at)
}

func decode(data []byte, at inputerr.Place) (*Manifest, error) {
	var m Manifest
	err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &m) // an editor may have added the mark
	switch {
	case m.FormatVersion > FormatVersion:
		return nil, at.Errorf("format %d is newer than this ecosweep reads (%d); use version %s or later",
			m.FormatVersion, FormatVersion, m.ToolVersion)
	case err != nil:
		return nil, at.Errorf("not an ecosweep manifest: %v", err)
	case m.FormatVersion < 1:
		return nil, at.Errorf("not an ecosweep manifest: it has no format_version")
	}
	for name := range m.Tables {
		if name != filepath.Base(name) {
			return nil, at.Errorf("the table name %q is a path", name)
		}
	}
	return &m, nil
}

// Encode returns the text of manifest.json.
func (m *Manifest) Encode() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // constraints are full of < and >
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(m); err != nil {
		return nil, fmt.Errorf("encoding %s: %w", FileName, err)
	}
	return text.Bytes(), nil
}
