package coordinator

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/ecosweep/ecosweep/internal/cluster/checkpoint"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/sweep"
)

const (
	tableSuffix = ".arrow"
	reportFile  = "report.html"
)

// outputFiles lists the paths in the folder that a run wrote or would write over, the manifest first.
func (f *Folder) outputFiles() []string {
	tables := sweep.TableNames() // these are ours even where no manifest is left to say so
	if f.earlier != nil {
		tables = slices.AppendSeq(tables, maps.Keys(f.earlier.Tables))
	}
	slices.Sort(tables)
	paths := []string{filepath.Join(f.dir, manifest.FileName), filepath.Join(f.dir, reportFile)}
	for _, table := range slices.Compact(tables) {
		paths = append(paths, filepath.Join(f.dir, table+tableSuffix))
	}
	return slices.DeleteFunc(paths, func(path string) bool { return !exists(path) })
}

func (f *Folder) removeOutput() error {
	for _, path := range f.outputFiles() {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	return nil
}

// publish moves the staged files into the folder. The old manifest goes first and the new one
// comes last, so that a manifest always describes the tables beside it.
func (f *Folder) publish(m *manifest.Manifest) (err error) {
	staged, err := os.ReadDir(f.staging())
	if err != nil {
		return err
	}
	if m.Identity, err = json.Marshal(f.study.Identity()); err != nil {
		return err
	}
	text, err := m.Encode()
	if err != nil {
		return err
	}
	if err := writeSynced(filepath.Join(f.staging(), manifest.FileName), text); err != nil {
		return err
	}
	if err := f.removeOutput(); err != nil {
		return err
	}
	move := func(name string) error {
		return os.Rename(filepath.Join(f.staging(), name), filepath.Join(f.dir, name))
	}
	for _, file := range staged {
		if err := move(file.Name()); err != nil {
			return err
		}
	}
	if err := checkpoint.SyncPath(f.dir); err != nil {
		return err
	}
	if err := move(manifest.FileName); err != nil {
		return err
	}
	_, _ = os.Remove(f.inCheckpoint(bundleFile)), f.removePartial() // the result is whole even if these stay
	return nil
}

// tablesIntact reports whether every table of the earlier manifest still has its checksum.
func (f *Folder) tablesIntact() bool {
	for name, info := range f.earlier.Tables {
		if sum, err := fileSHA256(filepath.Join(f.dir, name+tableSuffix)); err != nil || sum != info.SHA256 {
			return false
		}
	}
	return true
}

func fileSHA256(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Close())
}

func writeSynced(path string, data []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}
