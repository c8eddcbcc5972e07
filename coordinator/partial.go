package coordinator

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/cluster/checkpoint"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/sweep"
)

// partialDir is where an output folder keeps a partial result, until the whole one replaces it.
const partialDir = "partial"

// Unfinished reports whether an output folder has a run that is under way or was interrupted.
func Unfinished(dir string) bool {
	f := &Folder{dir: dir}
	_, begun := f.readOrigin()
	return begun && (exists(f.inCheckpoint(bundleFile)) || !exists(filepath.Join(dir, manifest.FileName)))
}

// WritePartial writes what an unfinished run in dir has solved so far into an empty folder, as
// tables and a manifest. It takes no lock and changes nothing in dir, so the run may be under way.
func WritePartial(ctx context.Context, dir, into string, kinds []*models.Kind) (*manifest.Manifest, error) {
	f := &Folder{dir: dir}
	saved, err := f.reopenStudy(ctx, kinds)
	if err != nil {
		return nil, err
	}
	journal, err := checkpoint.OpenReadOnly(f.inCheckpoint(journalFile))
	if err != nil {
		return nil, f.errorf("cannot read the checkpoint: %v", err)
	}
	defer func() { _ = journal.Close() }() // it was only read
	findings, partial, err := f.study.Replay(ctx, stored{journal}, into)
	if err != nil {
		return nil, err
	}
	ofSolving := slices.DeleteFunc(findings.Warnings, func(warning string) bool { return slices.Contains(f.study.Warnings(), warning) })
	findings.Warnings = slices.Concat([]string{partialWarning(findings.Points, partial)}, saved.Warnings, ofSolving)
	m := &manifest.Manifest{
		FormatVersion: manifest.FormatVersion, Partial: partial, ToolVersion: version.String(), Name: saved.Name,
		Findings: *findings, Hosts: []manifest.Host{},
	}
	recordBuilds(m, saved.contributors(checkpoint.Size(f.inCheckpoint(journalFile))))
	text, err := m.Encode()
	if err != nil {
		return nil, err
	}
	return m, os.WriteFile(filepath.Join(into, manifest.FileName), text, 0o666)
}

// reopenStudy takes the study from the checkpoint, since its files may have changed or be elsewhere.
func (f *Folder) reopenStudy(ctx context.Context, kinds []*models.Kind) (origin, error) {
	const remedy = "start `ecosweep run --resume` on it, and try again"
	saved, _ := f.readOrigin()
	bundle, err := os.ReadFile(f.inCheckpoint(bundleFile))
	if errors.Is(err, fs.ErrNotExist) {
		return saved, f.errorf("the checkpoint has no copy of its study, which --partial needs; %s", remedy)
	} else if err != nil {
		return saved, f.errorf("cannot read the checkpoint: %v", err)
	}
	f.study, err = sweep.Open(ctx, bundle, kinds)
	switch {
	case errors.Is(err, sweep.ErrUnknownKind):
		return saved, fmt.Errorf("%w; use the same program as for the run", err)
	case ctx.Err() != nil:
		return saved, context.Cause(ctx)
	case err != nil || len(f.study.Identity().Changes(saved.Identity)) > 0:
		return saved, f.errorf("the checkpoint's copy of its study is damaged; %s", remedy)
	}
	return saved, nil
}

func partialWarning(points int64, partial *manifest.Partial) string {
	solved := strconv.FormatInt(points, 10)
	if partial.PlannedPoints > 0 {
		solved += " of " + strconv.FormatInt(partial.PlannedPoints, 10)
	}
	return "this is a partial result: " + solved + " points are solved so far, and the others have no rows. " +
		"Those may be the harder ones, so this is not a fair sample"
}

// stored is a journal as a sweep.Store.
type stored struct{ journal *checkpoint.Journal }

func (s stored) Recall(work []byte) []byte { return s.read(sha256.Sum256(work)) }

func (s stored) RecallInterim(work []byte) []byte {
	return s.read(checkpoint.Key(sha256.Sum256(work)).Interim())
}

// read returns nil for a batch that cannot be read, as for one that was not there when the journal was opened.
func (s stored) read(key checkpoint.Key) []byte {
	if !s.journal.Had(key) {
		return nil
	}
	batch, _, _ := s.journal.Read(key)
	return batch
}

// KeepPartial is WritePartial into the folder `partial` of dir, which it returns. That replaces an
// earlier partial result, and goes when the run finishes.
func KeepPartial(ctx context.Context, dir string, kinds []*models.Kind) (kept string, err error) {
	f := &Folder{dir: dir}
	kept = filepath.Join(dir, partialDir)
	draft, err := os.MkdirTemp(f.inCheckpoint(""), partialDir)
	if err != nil {
		return "", f.errorf("cannot write a partial result here: %v", errors.Unwrap(err))
	}
	defer func() { err = errors.Join(err, os.RemoveAll(draft)) }()
	tables := filepath.Join(draft, partialDir) // unlike the draft, it has the usual permissions
	if err := os.Mkdir(tables, 0o777); err != nil {
		return "", err
	}
	if _, err := WritePartial(ctx, dir, tables, kinds); err != nil {
		return "", err
	}
	if err := f.removePartial(); err != nil {
		return "", err
	}
	if exists(kept) {
		return "", f.errorf("%s holds files that are not ecosweep's; move them away, so that the partial result can go there", kept)
	}
	return kept, os.Rename(tables, kept)
}

// removePartial removes the files of a partial result, and their folder unless it holds others.
func (f *Folder) removePartial() error {
	partial := &Folder{dir: filepath.Join(f.dir, partialDir)}
	partial.earlier, _ = manifest.Read(partial.dir) // without one, the folder is not ours
	if partial.earlier == nil || partial.earlier.Partial == nil {
		return nil
	}
	err := partial.removeOutput()
	_ = os.Remove(partial.dir)
	return err
}
