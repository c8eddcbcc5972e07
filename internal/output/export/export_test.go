package export

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func wantInputError(t *testing.T, err error, want string) {
	t.Helper()
	if !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an input error with %q", err, want)
	}
}

func TestFindExplainsAMissingTable(t *testing.T) {
	dir := result(t, awkward())
	for name, want := range map[string]string{
		"result": `did you mean "results"?`, "duals": "needs `keep: [duals]`", "../results": "this run wrote results",
	} {
		_, err := Find(dir, name)
		wantInputError(t, err, want)
	}
	_, err := Find(dir, "results.arrow")
	check(t, err)
	_, err = Find(result(t, awkward(), func(m *manifest.Manifest) { m.Complete = false }), "results")
	wantInputError(t, err, "did not finish")
}

func TestFindRefusesADamagedTable(t *testing.T) {
	for want, damage := range map[string]func(path string, data []byte) error{
		"bytes and the manifest says": func(path string, data []byte) error { return os.WriteFile(path, data[:len(data)-9], 0o600) },
		"cannot be read":              func(path string, _ []byte) error { return os.Remove(path) },
		"checksum": func(path string, data []byte) error {
			data[len(data)/2] ^= 1
			return os.WriteFile(path, data, 0o600)
		},
	} {
		dir := result(t, large(100))
		path := filepath.Join(dir, "results.arrow")
		data, err := os.ReadFile(path)
		check(t, err)
		check(t, damage(path, data))
		_, err = Find(dir, "results")
		wantInputError(t, err, want)
	}
}

func TestAFailedExportLeavesTheEarlierFile(t *testing.T) {
	miscounted := results(t, result(t, awkward(), func(m *manifest.Manifest) {
		info := m.Tables["results"]
		info.Rows++
		m.Tables["results"] = info
	}))
	for _, format := range formats {
		dir := t.TempDir()
		path := filepath.Join(dir, "out")
		check(t, os.WriteFile(path, []byte("earlier"), 0o600))
		wantInputError(t, miscounted.WriteFile(t.Context(), path, format), "6 rows and the manifest says 7")
		data, _ := os.ReadFile(path)
		if entries, _ := os.ReadDir(dir); string(data) != "earlier" || len(entries) != 1 {
			t.Errorf("%s: the folder has %v, and the file %q", format.Name, entries, data)
		}
	}
}

func TestWriteFileFollowsALinkAndKeepsTheMode(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	check(t, errors.Join(os.WriteFile(file, nil, 0o600), os.Symlink(file, link)))
	check(t, results(t, result(t, awkward())).WriteFile(t.Context(), link, formats[0]))
	info, err := os.Stat(file)
	check(t, err)
	if info.Size() != int64(len(exported(t, awkward(), "csv"))) || info.Mode().Perm() != 0o600 {
		t.Errorf("the file has %d bytes and the mode %v", info.Size(), info.Mode())
	}
}

func TestWriteFileWritesIntoAPipe(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	check(t, syscall.Mkfifo(pipe, 0o600))
	received := make(chan []byte)
	go func() {
		data, _ := os.ReadFile(pipe)
		received <- data
	}()
	check(t, results(t, result(t, awkward())).WriteFile(t.Context(), pipe, formats[0]))
	if got := <-received; string(got) != string(exported(t, awkward(), "csv")) {
		t.Errorf("the pipe gave %q", got)
	}
}

func TestWriteFileRefusesBadDestinations(t *testing.T) {
	dir := result(t, awkward())
	for name, want := range map[string]string{
		"results.arrow": "a part of the result", manifest.FileName: "a part of the result",
		".": "this is a folder", "absent/out.csv": "cannot be written",
	} {
		wantInputError(t, results(t, dir).WriteFile(t.Context(), filepath.Join(dir, name), formats[0]), want)
	}
}

// fullDisk takes a number of bytes, and then fails.
type fullDisk struct{ room int }

func (d *fullDisk) Write(data []byte) (int, error) {
	d.room -= len(data)
	if d.room < 0 {
		return 0, syscall.ENOSPC
	}
	return len(data), nil
}

func TestEveryFormatReportsAFailedWrite(t *testing.T) {
	f := large(12_000)
	table := results(t, result(t, f))
	for _, format := range formats {
		size := len(exported(t, f, format.Name))
		for _, room := range []int{0, size / 2, size - 100} {
			if err := table.Write(t.Context(), &fullDisk{room}, format); !errors.Is(err, syscall.ENOSPC) {
				t.Errorf("%s with room for %d of %d bytes: got %v", format.Name, room, size, err)
			}
		}
	}
}

func TestEveryFormatStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	table := results(t, result(t, awkward()))
	for _, format := range formats {
		if err := table.Write(ctx, io.Discard, format); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", format.Name, err)
		}
	}
}
