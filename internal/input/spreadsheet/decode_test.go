package spreadsheet_test

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantInputError(t *testing.T, err error, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}

func encode(t *testing.T, as encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := as.NewEncoder().Bytes([]byte(text))
	check(t, err)
	return data
}

func TestUnicodeIsRecognisedWhateverTheOption(t *testing.T) {
	const want = "waste,t\nMüll 廃棄物,1\n"
	for _, as := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			for _, option := range []string{"", "shift_jis"} {
				if got, err := spreadsheet.DecodeText("a", encode(t, as, strings.ReplaceAll(want, "\n", end)), option); got != want {
					t.Errorf("%v with %q and the option %q: got %q, %v", as, end, option, got, err)
				}
			}
		}
	}
}

func TestCodePagesAreInferred(t *testing.T) {
	for as, names := range map[encoding.Encoding][]string{
		charmap.Windows1252: {
			"Müll", "Département", "São Paulo", "Ärzte", "Größe", "Café", "reutilização", "Île-de-France", "Åre", "déchèterie", "créé",
			"Müller’s", "“green” glass", "€/m³", "25 °C", "2020–2030", "1\u00a0000", "µg", "MÜLL", "à venir", "CO²", "Peña — Nº 2", "süß", "Jyväskylä",
		},
		japanese.ShiftJIS: {
			"廃棄物", "ごみ", "プラスチック", "紙", "古紙", "埋立", "焼却", "PETボトル", "ｶﾞﾗｽくず", "分析表", "（家庭）", "林業", "漁業", "１号炉", "plant_北部", "東京", "塵芥",
		},
	} {
		for _, name := range names {
			want := "name,value\n" + name + ",1\n"
			if got, err := spreadsheet.DecodeText("a", encode(t, as, want), ""); got != want {
				t.Errorf("%s in %v: got %q, %v", name, as, got, err)
			}
		}
	}
}

func TestNoWordOfEverydayKanjiIsMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const words = 3000
	unclear := 0
	for range words {
		data := []byte("name,value\n")
		for range 2 + random.IntN(3) {
			data = append(data, byte(0x89+random.IntN(15)), byte(0x40+random.IntN(0xfd-0x40)))
		}
		data = append(bytes.ReplaceAll(data, []byte{0x7f}, []byte{0x40}), ",1\n"...)
		want, err := japanese.ShiftJIS.NewDecoder().Bytes(data)
		check(t, err)
		if got, err := spreadsheet.DecodeText("a", data, ""); err != nil {
			unclear++
		} else if got != string(want) {
			t.Errorf("%q was read as %q", want, got)
		}
	}
	if unclear > words/10 {
		t.Errorf("%d of %d files with one word are unclear", unclear, words)
	}
}

func TestOtherCodePagesNeedTheOption(t *testing.T) {
	for _, c := range []struct {
		as           encoding.Encoding
		option, name string
	}{
		{charmap.Windows1251, "cp1251", "Отходы"},
		{charmap.Windows1251, "cp1251", "ТБО"},
		{charmap.Windows1250, "Windows_1250", "Łódź"},
		{charmap.Macintosh, "mac_roman", "Müll und Bäume"},
		{simplifiedchinese.GBK, "cp936", "生活垃圾"},
		{japanese.ShiftJIS, "sjis", "鉄"}, // “S in Windows-1252
		{japanese.EUCJP, "euc_jp", "廃棄物"},
	} {
		want := "name,value\n" + c.name + ",1\n"
		got, err := spreadsheet.DecodeText("a.csv", encode(t, c.as, want), "")
		if err == nil {
			t.Errorf("%s was read as %q", c.name, got)
			continue
		}
		wantInputError(t, err, "a.csv:2:", "set `encoding`")
		if got, err := spreadsheet.DecodeText("a.csv", encode(t, c.as, want), c.option); got != want {
			t.Errorf("with %s: got %q, %v", c.option, got, err)
		}
	}
}

func TestWhatIsNotText(t *testing.T) {
	for _, c := range []struct{ data, option, want string }{
		{"PK\x03\x04...", "", "a workbook or an archive"},
		{"name,value\nsomething,1\nb\x00,2\n", "", "a:3: this is not a text file"},
		{"\x89PNG\r\n\x1a\n\x01\x02", "", "not a text file"},
		{"é,è,à\n1,2,3\nM\xfcll", "", "a:3: the file is UTF-8, but"},
		{"\ufeffa\nM\xfcll", "", "a:2: this line is not valid UTF-8"},
		{"a\nCaf\xe9,", "shift_jis", "a:2: this line is not valid Shift JIS"},
		{"\xff\xfea\x00b", "", "not valid UTF-16LE"},
		{"a", "windows1252x", `did you mean "windows-1252"`},
	} {
		_, err := spreadsheet.DecodeText("a", []byte(c.data), c.option)
		wantInputError(t, err, c.want)
	}
}

func TestOptionsValidate(t *testing.T) {
	check(t, spreadsheet.Options{Encoding: "Shift-JIS", Delimiter: "TAB", Decimal: ","}.Validate())
	wantInputError(t, spreadsheet.Options{Encoding: "x", Delimiter: `"`, Decimal: ";"}.Validate(), "unknown encoding", "delimiter", "decimal")
}
