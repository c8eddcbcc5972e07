package coordinator

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/cluster/checkpoint"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/sweep"
)

// origin says what the work in a journal was solved for, and by what. Every later release reads it.
type origin struct {
	// Build is that of the latest run, which found a journal of JournalStart bytes.
	manifest.Build
	JournalStart  int64            `json:"journal_start,omitempty"`
	EarlierBuilds []manifest.Build `json:"earlier_builds,omitempty"`
	Name          string           `json:"name,omitempty"`
	Identity      sweep.Identity   `json:"identity"`
	// Warnings are the loaded study's. Its bundle lacks the files that some of them come from.
	Warnings []string `json:"warnings,omitempty"`
}

func thisBuild() manifest.Build {
	return manifest.Build{ToolVersion: version.String(), SolverVersion: solver.Version(), Architecture: version.Architecture()}
}

// contributors lists the builds that have added to a journal which is now of this size.
func (o origin) contributors(journalSize int64) []manifest.Build {
	if journalSize == 0 {
		return nil
	}
	if journalSize == o.JournalStart {
		return o.EarlierBuilds
	}
	// The first release recorded only its own version.
	o.SolverVersion, o.Architecture = cmp.Or(o.SolverVersion, "unknown"), cmp.Or(o.Architecture, "unknown")
	return withBuild(o.EarlierBuilds, o.Build)
}

func withBuild(builds []manifest.Build, build manifest.Build) []manifest.Build {
	if slices.Contains(builds, build) {
		return builds
	}
	return append(slices.Clone(builds), build)
}

// recordBuilds lists in a manifest the builds that solved its points, and this one, which merged them.
func recordBuilds(m *manifest.Manifest, earlier []manifest.Build) {
	m.Builds = withBuild(earlier, thisBuild())
	if len(m.Builds) == 1 {
		return
	}
	var names []string
	for _, build := range m.Builds {
		names = append(names, build.String())
	}
	m.Warnings = append(m.Warnings, fmt.Sprintf(
		"more than one build contributed to this result (%s), so its bytes may differ from a single build's: "+
			"in last digits, and in which of several equal optima is reported", strings.Join(names, "; ")))
}

func (f *Folder) readOrigin() (saved origin, ok bool) {
	data, err := os.ReadFile(f.inCheckpoint(originFile))
	ok = err == nil && json.Unmarshal(data, &saved) == nil
	return saved, ok
}

// writeOrigin waits for the disk only where there is work to lose. A new journal's first sync
// takes its origin along.
func (f *Folder) writeOrigin() error {
	size := checkpoint.Size(f.inCheckpoint(journalFile))
	before, _ := f.readOrigin()
	if f.earlier != nil && before.SolverVersion == "" && f.earlier.ToolVersion == before.ToolVersion {
		before.SolverVersion = f.earlier.SolverVersion
	}
	f.earlierBuilds = before.contributors(size)
	data, err := json.Marshal(origin{
		Build: thisBuild(), JournalStart: size, EarlierBuilds: f.earlierBuilds, Name: f.study.Name(), Identity: f.study.Identity(),
		Warnings: f.study.Warnings(),
	})
	if err != nil {
		return err
	}
	draft := filepath.Join(f.staging(), originFile)
	if size > 0 {
		err = writeSynced(draft, data)
	} else {
		err = os.WriteFile(draft, data, 0o666)
	}
	if err != nil {
		return err
	}
	return os.Rename(draft, f.inCheckpoint(originFile))
}
