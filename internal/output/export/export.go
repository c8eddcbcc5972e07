// Package export converts a table of an output folder to CSV, JSON Lines, Parquet or .xlsx.
// It holds only a part of the table in memory at a time.
package export

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

const arrowEnding = ".arrow"

// Table is a table whose file agrees with its manifest.
type Table struct {
	name, path string
	rows       int64
	// partial says that its study was unfinished.
	partial bool
}

// Tables lists the tables of an output folder.
func Tables(dir string) ([]string, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	return slices.Sorted(maps.Keys(m.Tables)), nil
}

// Find returns a table of an output folder, having checked its file, so that nothing is exported
// from one that is damaged. The name may end in ".arrow".
func Find(dir, name string) (*Table, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	if !m.Complete && m.Partial == nil {
		return nil, inputerr.Place{File: dir}.Errorf("the run did not finish; finish it with `ecosweep run --resume`")
	}
	name = strings.TrimSuffix(name, arrowEnding)
	info, found := m.Tables[name]
	if !found {
		names := slices.Sorted(maps.Keys(m.Tables))
		hint := advice(name, names)
		if m.Partial != nil {
			hint = "; tables that sum up all scenarios come only with the finished result" + inputerr.Suggest(name, names)
		}
		return nil, inputerr.Place{File: dir}.Errorf("there is no table %q (this run wrote %s)%s", name, strings.Join(names, ", "), hint)
	}
	t := &Table{name: name, path: filepath.Join(dir, name+arrowEnding), rows: info.Rows, partial: m.Partial != nil}
	return t, t.verify(info)
}

// writtenBy says when a run writes the tables that it does not always write.
var writtenBy = map[string]string{
	"variables":   "`keep: [variables]`",
	"duals":       "`keep: [duals]`",
	"frontier":    "a frontier analysis, or `tradeoff`",
	"best":        "a bilevel analysis",
	"sensitivity": "a sampled design",
}

func advice(name string, names []string) string {
	if need, known := writtenBy[name]; known {
		return "; that table needs " + need + " in the study"
	}
	return inputerr.Suggest(name, names)
}

func (t *Table) verify(want frame.Info) error {
	place := inputerr.Place{File: t.path}
	file, err := os.Open(t.path)
	if err != nil {
		return place.Errorf("the manifest lists this table, but it cannot be read: %v", errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	size, err := io.Copy(hash, file)
	const remedy = "it was damaged or replaced after the run, so copy it again or run the study again"
	switch {
	case err != nil:
		return err
	case size != want.Bytes:
		return place.Errorf("the file has %d bytes and the manifest says %d; %s", size, want.Bytes, remedy)
	case hex.EncodeToString(hash.Sum(nil)) != want.SHA256:
		return place.Errorf("the file's checksum is not the manifest's; %s", remedy)
	}
	return nil
}

// Write sends the table to out.
func (t *Table) Write(ctx context.Context, out io.Writer, format *Format) error {
	reader, err := frame.Open(t.path)
	if err != nil {
		return err
	}
	defer reader.Close()
	// A bufio.Writer remembers its first error, which the Parquet library can lose.
	buffered := bufio.NewWriterSize(cancellable{ctx, out}, 1<<16)
	err = format.write(buffered, &source{Table: t, ctx: ctx, reader: reader})
	if err == nil {
		return buffered.Flush()
	}
	if _, writeErr := buffered.Write(nil); writeErr != nil {
		return writeErr
	}
	return err
}

// cancellable is a writer that fails once its context has ended.
type cancellable struct {
	ctx context.Context
	out io.Writer
}

func (c cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.out.Write(data)
}

// source is a table as a format reads it.
type source struct {
	*Table
	ctx    context.Context
	reader *frame.Reader
}

func (s *source) fields() []frame.Field { return s.reader.Fields }

// eachPart visits all the rows, and fails if they are not as many as the manifest says.
func (s *source) eachPart(visit func(*frame.Frame) error) error {
	var rows int64
	err := s.reader.Scan(nil, func(part *frame.Frame) error {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		rows += int64(part.Len())
		return visit(part)
	})
	if err == nil && rows != s.rows {
		return inputerr.Place{File: s.path}.Errorf("the file has %d rows and the manifest says %d", rows, s.rows)
	}
	return err
}

func (s *source) eachRow(visit func(columns []*frame.Column, row int) error) error {
	return s.eachPart(func(part *frame.Frame) error {
		for row := range part.Len() {
			if err := visit(part.Columns, row); err != nil {
				return err
			}
		}
		return nil
	})
}
