package format

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// This file sorts the files of a folder by their names and their first bytes, without opening them.

// SniffLength is how much of a file tells text from an image.
const SniffLength = 512

var (
	imageExtensions = strings.Fields(".png .tif .tiff .btf .gif .jpg .jpeg .bmp .pbm .pgm .ppm .pnm .pam .npy .nii .nii.gz .nrrd .mha .mrc")
	// wholeExtensions belong to sources that are never one slice of a volume.
	wholeExtensions = strings.Fields(".npz .mhd .nhdr .geojson .geojson.gz .zarr.zip .ozx")
	tableExtensions = strings.Fields(".csv .tsv .jsonl .ndjson")
	sheetExtensions = strings.Fields(".xlsx .xlsm .xlsb .xls .ods .numbers")
	// namedExtensions are sources only to someone who names them. Most such files are something else.
	namedExtensions = strings.Fields(".json .roi .zip")
	// otherExtensions are common beside images, and never belong to one.
	otherExtensions = strings.Fields(`.txt .md .xml .yaml .yml .html .log .ini .py .r .m .ijm .sh
		.ipynb .swc .pdf .doc .docx .ppt .pptx .odt .rtf .parquet .db .sqlite .rds .rdata .pkl .pyc
		.lnk .exe .tar .tar.gz .tgz .7z .rar`)
)

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

func endsIn(name string, lists ...[]string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(lists, func(list []string) bool {
		return slices.ContainsFunc(list, func(ending string) bool { return strings.HasSuffix(name, ending) })
	})
}

// HasSourceExtension reports whether name alone shows that a file is to be measured.
func HasSourceExtension(name string) bool { return endsIn(name, imageExtensions, wholeExtensions) }

// HasOtherExtension reports whether name alone shows that a folder should pass over a file.
func HasOtherExtension(name string) bool {
	return endsIn(name, tableExtensions, sheetExtensions, namedExtensions, otherExtensions) && !HasSourceExtension(name)
}

// IsSourceIfNamed reports whether a file is one that a folder passes over, but that may be a source.
func IsSourceIfNamed(name string) bool { return endsIn(name, namedExtensions) }

// MayBeSlice reports whether a file of this name can be one slice of a volume.
func MayBeSlice(name string) bool { return !HasOtherExtension(name) && !endsIn(name, wholeExtensions) }

// MayHaveParts reports whether a file of this name is worth asking for its [Parts].
func MayHaveParts(name string) bool {
	return endsIn(name, []string{".mhd", ".nhdr", ".hdr", ".hdr.gz"})
}

// IsTable reports whether a name is that of a manifest.
func IsTable(name string) bool { return endsIn(name, tableExtensions) }

// IsWorkbook knows a workbook by its name, or by the Zip or OLE container that it comes in.
func IsWorkbook(name string, start []byte) bool {
	const firstName = 30 // in a Zip archive
	zipped := at(0, "PK\x03\x04")(start)
	return endsIn(name, sheetExtensions) && !IsText(start) || at(0, "\xd0\xcf\x11\xe0")(start) ||
		zipped && (IsTable(name) || at(firstName, "[Content_Types]", "_rels/", "docProps/", "xl/", "mimetype")(start))
}

// IsText reports whether a file that begins with start is text, and not an image with a header in text.
func IsText(start []byte) bool {
	if isNetpbm(start) || IsHeader(start) {
		return false
	}
	if wide := WideEncoding(start); wide != nil {
		start, _ = wide.NewDecoder().Bytes(start)
	}
	return !bytes.ContainsFunc(start, IsBinary)
}

// IsBinary reports whether text never has this character.
func IsBinary(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a", r) }

// isNetpbm looks for a magic number such as P5, then a comment, a width or PAM's first keyword.
func isNetpbm(start []byte) bool {
	words := bytes.Fields(start)
	if len(words) < 2 || len(words[0]) != 2 || start[0] != 'P' || start[1] < '1' || start[1] > '7' {
		return false
	}
	return start[1] == '7' || words[1][0] == '#' || len(bytes.Trim(words[1], "0123456789")) == 0
}

// WideEncoding recognises UTF-16 and UTF-32, by a byte-order mark or by the zeros in two Latin letters.
func WideEncoding(data []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	isLatin := func(low, high int) bool {
		return len(data) >= 4 && data[low] != 0 && data[high] == 0 && data[low+2] != 0 && data[high+2] == 0
	}
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe") || isLatin(0, 1):
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case has("\xfe\xff") || isLatin(1, 0):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}
