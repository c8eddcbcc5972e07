package coordinator

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/ecosweep/ecosweep/internal/cluster/checkpoint"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/sweep"
)

// The checkpoint's folder within an output folder, and what is in it.
const (
	checkpointDir = ".checkpoint"
	lockFile      = "lock"
	journalFile   = "journal"
	originFile    = "study.json"
	bundleFile    = "bundle" // the study with its inputs, while it is unfinished
	stagingDir    = "staging"
	scratchDir    = "scratch"
)

// Mode says what to do about an earlier run in the output folder.
type Mode int

// The modes.
const (
	// Refuse leaves it alone, and does not run.
	Refuse Mode = iota
	// Resume goes on from it, if the study is the same or only has more samples or draws.
	Resume
	// Replace deletes it, and no other file in the folder.
	Replace
)

// Folder is an output folder that this process has locked for one study.
type Folder struct {
	dir   string
	study *sweep.Study
	mode  Mode
	lock  *flock.Flock
	// earlier is the manifest that was in the folder, if any.
	earlier  *manifest.Manifest
	finished bool
	// earlierBuilds solved the work that was in the journal when the run began.
	earlierBuilds []manifest.Build
}

// OpenFolder locks an output folder and checks that the study may be run into it. An earlier
// result stays as it is until Run.
func OpenFolder(dir string, study *sweep.Study, mode Mode) (*Folder, error) {
	f := &Folder{dir: dir, study: study, mode: mode}
	if err := os.MkdirAll(f.inCheckpoint(""), 0o777); errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return nil, err
	} else if err != nil {
		return nil, f.errorf("cannot be the output folder: %v", errors.Unwrap(err))
	}
	f.lock = flock.New(f.inCheckpoint(lockFile), flock.SetPermissions(0o666))
	if locked, err := f.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("locking %s: %w", dir, err)
	} else if !locked {
		return nil, f.errorf("the folder is in use by another ecosweep run")
	}
	if err := f.inspect(); err != nil {
		return nil, errors.Join(err, f.lock.Close())
	}
	return f, nil
}

// Finished returns the manifest of a resumed folder that already holds the whole result, else nil.
func (f *Folder) Finished() *manifest.Manifest {
	if !f.finished {
		return nil
	}
	return f.earlier
}

// Scratch is a path for temporary files, which Close removes.
func (f *Folder) Scratch() string { return f.inCheckpoint(scratchDir) }

// Close removes unfinished tables and unlocks the folder.
func (f *Folder) Close() error {
	return errors.Join(os.RemoveAll(f.staging()), os.RemoveAll(f.Scratch()), f.lock.Close())
}

func (f *Folder) inCheckpoint(name string) string { return filepath.Join(f.dir, checkpointDir, name) }

func (f *Folder) staging() string { return f.inCheckpoint(stagingDir) }

func (f *Folder) errorf(format string, args ...any) error {
	return inputerr.Place{File: f.dir}.Errorf(format, args...)
}

func (f *Folder) inspect() error {
	f.earlier, _ = manifest.Read(f.dir) // why there is none matters only as below
	if f.earlier == nil && exists(filepath.Join(f.dir, manifest.FileName)) && !exists(f.inCheckpoint(originFile)) {
		return f.errorf("the folder has a %s that this ecosweep did not write; choose another --out", manifest.FileName)
	}
	hasOutput, hasWork := len(f.outputFiles()) > 0, checkpoint.HasRecords(f.inCheckpoint(journalFile))
	switch {
	case f.mode == Refuse && hasOutput && (f.earlier != nil || !hasWork):
		return f.errorf("the folder already holds a result: --force replaces it, --resume extends it, or choose another --out")
	case f.mode == Refuse && hasWork:
		return f.errorf("the folder holds an unfinished run: --resume goes on with it, --force starts again")
	case f.mode == Resume:
		return f.inspectResume(hasOutput || hasWork)
	}
	return nil
}

func (f *Folder) inspectResume(used bool) error {
	var before origin
	known := f.earlier != nil && json.Unmarshal(f.earlier.Identity, &before.Identity) == nil
	if known {
		// An earlier version may have solved a table's row of totals as a scenario.
		isSame := f.study.Identity().Equal(before.Identity) && f.earlier.Scenarios == f.study.Describe().Scenarios
		f.finished = isSame && !f.mayImprove() && f.tablesIntact()
		if f.finished {
			return nil
		}
	}
	if saved, ok := f.readOrigin(); ok {
		before = saved
	} else if !used {
		return nil
	} else if !known {
		return f.errorf("cannot resume, as nothing says which study these files are from; --force starts again")
	}
	changes := f.study.Identity().Changes(before.Identity)
	if len(changes) > 0 {
		return f.errorf("cannot resume, as the study has changed:\n  %s\nUndo that, choose another --out, or start again with --force",
			strings.Join(changes, "\n  "))
	}
	return nil
}

// mayImprove reports whether the earlier result may have points that a resume would solve again.
// Without the checkpoint, that would put all its proven points at stake.
func (f *Folder) mayImprove() bool {
	unproven := f.earlier.Counts["error"] + f.earlier.Counts["time_limit"]
	return f.earlier.Tasks.Failed > 0 || unproven > 0 && checkpoint.HasRecords(f.inCheckpoint(journalFile))
}

// begin readies the checkpoint and an empty staging folder.
func (f *Folder) begin(bundle []byte) (*checkpoint.Journal, error) {
	if err := f.prepare(); err != nil {
		return nil, fmt.Errorf("preparing the output folder: %w", err)
	}
	journal, err := checkpoint.Open(f.inCheckpoint(journalFile), f.inCheckpoint(originFile), f.inCheckpoint(""), f.dir)
	if errors.Is(err, checkpoint.ErrFormat) {
		return nil, f.errorf("cannot resume, as %v; --force starts again", err)
	}
	if err != nil {
		return nil, err
	}
	if err := f.keepBundle(bundle); err != nil {
		return nil, errors.Join(fmt.Errorf("preparing the output folder: %w", err), journal.Close())
	}
	return journal, nil
}

// keepBundle does not wait for the disk: only partial results need the copy, and a resume makes it anew.
func (f *Folder) keepBundle(bundle []byte) error {
	draft := filepath.Join(f.staging(), bundleFile)
	if err := os.WriteFile(draft, bundle, 0o666); err != nil {
		return err
	}
	return os.Rename(draft, f.inCheckpoint(bundleFile))
}

func (f *Folder) prepare() error {
	if f.mode == Replace && exists(f.inCheckpoint(journalFile)) {
		// The journal must be gone for good before the origin names another study.
		if err := errors.Join(os.Remove(f.inCheckpoint(journalFile)), checkpoint.SyncPath(f.inCheckpoint(""))); err != nil {
			return err
		}
	}
	if f.mode == Replace {
		if err := errors.Join(f.removeOutput(), f.removePartial()); err != nil {
			return err
		}
	}
	if err := errors.Join(os.RemoveAll(f.staging()), os.Mkdir(f.staging(), 0o777)); err != nil {
		return err
	}
	return f.writeOrigin()
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
