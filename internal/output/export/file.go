package export

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// WriteFile exports to a file, which appears whole or not at all. A device or a pipe is written to directly.
func (t *Table) WriteFile(ctx context.Context, path string, format *Format) error {
	place := inputerr.Place{File: path}
	existing, err := os.Stat(path)
	switch {
	case err != nil:
	case existing.IsDir():
		return place.Errorf("this is a folder; name a file, such as %s", filepath.Join(path, t.name+format.endings[0]))
	case !existing.Mode().IsRegular():
		return t.writeDevice(ctx, path, format)
	case t.isResult(existing):
		return place.Errorf("this file is a part of the result, and will not be overwritten")
	default:
		// Renaming onto a link would replace the link rather than its file.
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	draftPath := filepath.Join(filepath.Dir(path), ".ecosweep-export-"+rand.Text())
	draft, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return place.Errorf("cannot be written: %v", errors.Unwrap(err))
	}
	defer func() { _ = os.Remove(draftPath) }()
	if existing != nil {
		_ = draft.Chmod(existing.Mode().Perm()) // some file systems have no modes
	}
	if err = t.Write(ctx, draft, format); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		return os.Rename(draftPath, path)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == draftPath {
		return fmt.Errorf("writing %s: %w", path, failure.Err)
	}
	return err
}

func (t *Table) writeDevice(ctx context.Context, path string, format *Format) error {
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(t.Write(ctx, device, format), device.Close())
}

// isResult reports whether a file is the manifest or a table beside this one.
func (t *Table) isResult(file fs.FileInfo) bool {
	dir := filepath.Dir(t.path)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); name == manifest.FileName || filepath.Ext(name) == arrowEnding {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil && os.SameFile(info, file) {
				return true
			}
		}
	}
	return false
}
