package version

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"regexp"
)

// buildIDWithin is how far into a program the go command itself looks for its build ID.
const buildIDWithin = 32 << 10

// buildID matches the four hashes that the go command writes into a program. The last is of its content.
var buildID = regexp.MustCompile(`^(?:[\w-]{20}/){3}([\w-]{20})`)

// buildIDMarks come just before the build ID: in an ELF note, and in the text of other formats.
var buildIDMarks = []string{"Go\x00\x00", "\xff Go build ID: \""}

func executableHash() string {
	// This link leads to the running program even after its file was replaced or deleted.
	if hash, err := fileHash("/proc/self/exe"); err == nil {
		return hash
	}
	path, _ := os.Executable() // without one, fileHash fails
	if hash, err := fileHash(path); err == nil {
		return hash
	}
	return "unknown"
}

// fileHash tells programs apart. Reading all of one takes longer than a small study, so it rests
// on the file's size and the hash that the go command has made of its content, if there is one.
func fileHash(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	head, err := io.ReadAll(io.LimitReader(file, buildIDWithin))
	if err != nil {
		return "", err
	}
	content := io.MultiReader(bytes.NewReader(head), file)
	if id := contentID(head); id != nil {
		content = bytes.NewReader(fmt.Appendf(nil, "%s %d", id, info.Size()))
	}
	hash := sha256.New()
	_, err = io.Copy(hash, content)
	return hex.EncodeToString(hash.Sum(nil))[:hashDigits], err
}

func contentID(head []byte) []byte {
	for _, mark := range buildIDMarks {
		_, rest, _ := bytes.Cut(head, []byte(mark))
		if match := buildID.FindSubmatch(rest); match != nil {
			return match[1]
		}
	}
	return nil
}
