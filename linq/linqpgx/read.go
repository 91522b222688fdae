package linqpgx

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"math"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A reader fills a cell from what the server sent. It gives what pgx's driver for
// database/sql does, so that a Scanner cannot tell the two apart.
type reader func(c *column, raw []byte, into *driver.Cell) error

// binaryReaders are for the types that are asked for in binary. All others come as the server's text.
var binaryReaders = map[uint32]reader{
	pgtype.BoolOID:        readBool,
	pgtype.Int2OID:        readInt,
	pgtype.Int4OID:        readInt,
	pgtype.Int8OID:        readInt,
	pgtype.Float4OID:      readFloat,
	pgtype.Float8OID:      readFloat,
	pgtype.ByteaOID:       readBytes,
	pgtype.UUIDOID:        readUUID,
	pgtype.DateOID:        readDate,
	pgtype.TimestampOID:   readTimestamp,
	pgtype.TimestamptzOID: readTimestamp,
}

// resultFormats is the option of a query that asks for those.
var resultFormats any = func() pgx.QueryResultFormatsByOID {
	formats := pgx.QueryResultFormatsByOID{}
	for oid := range binaryReaders {
		formats[oid] = pgx.BinaryFormatCode
	}
	return formats
}()

// readerFor returns nil for a type that it cannot read in binary.
func readerFor(oid uint32, format int16) reader {
	if format == pgx.BinaryFormatCode {
		return binaryReaders[oid]
	}
	switch oid {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.OIDOID, pgtype.XIDOID, pgtype.CIDOID:
		return parseInt
	case pgtype.Float4OID, pgtype.Float8OID:
		return parseFloat
	case pgtype.BoolOID:
		return readBool
	case pgtype.JSONOID, pgtype.JSONBOID, pgtype.XMLOID:
		return readBytes
	case pgtype.ByteaOID, pgtype.DateOID, pgtype.TimestampOID, pgtype.TimestamptzOID:
		return readByCodec
	}
	return readText
}

var errSize = errors.New("the server sent a value of the wrong size")

func readText(_ *column, raw []byte, into *driver.Cell) error {
	into.Form = driver.Text
	into.Bytes = raw
	return nil
}

func readBytes(_ *column, raw []byte, into *driver.Cell) error {
	into.Form = driver.Binary
	into.Bytes = raw
	return nil
}

func readBool(_ *column, raw []byte, into *driver.Cell) error {
	if len(raw) != 1 {
		return errSize
	}
	into.SetBool(raw[0] == 1 || raw[0] == 't')
	return nil
}

func readInt(_ *column, raw []byte, into *driver.Cell) error {
	into.Form = driver.Integer
	switch len(raw) {
	case 2:
		into.Int = int64(int16(binary.BigEndian.Uint16(raw)))
	case 4:
		into.Int = int64(int32(binary.BigEndian.Uint32(raw)))
	case 8:
		into.Int = int64(binary.BigEndian.Uint64(raw))
	default:
		return errSize
	}
	return nil
}

func parseInt(_ *column, raw []byte, into *driver.Cell) (err error) {
	into.Form = driver.Integer
	into.Int, err = strconv.ParseInt(string(raw), 10, 64)
	return err
}

func readFloat(_ *column, raw []byte, into *driver.Cell) error {
	into.Form = driver.Real
	switch len(raw) {
	case 4:
		into.Float = float64(math.Float32frombits(binary.BigEndian.Uint32(raw)))
	case 8:
		into.Float = math.Float64frombits(binary.BigEndian.Uint64(raw))
	default:
		return errSize
	}
	return nil
}

func parseFloat(c *column, raw []byte, into *driver.Cell) (err error) {
	bits := 64
	if c.oid == pgtype.Float4OID {
		bits = 32
	}
	into.Form = driver.Real
	into.Float, err = strconv.ParseFloat(string(raw), bits)
	return err
}

func readUUID(_ *column, raw []byte, into *driver.Cell) error {
	if len(raw) != 16 {
		return errSize
	}
	text := into.Bytes[:0] // it is from the last row, and not pgx's
	for i, part := range [...][]byte{raw[:4], raw[4:6], raw[6:8], raw[8:10], raw[10:]} {
		if i > 0 {
			text = append(text, '-')
		}
		text = hex.AppendEncode(text, part)
	}
	into.Form = driver.Text
	into.Bytes = text
	return nil
}

// The server counts time from 2000. The least and the greatest count are infinite.
const secondsTo2000 = 946684800

func readDate(c *column, raw []byte, into *driver.Cell) error {
	const secondsPerDay = 86400
	if err := readInt(c, raw, into); err != nil || into.Int == math.MinInt32 || into.Int == math.MaxInt32 {
		return readByCodec(c, raw, into)
	}
	into.Set(time.Unix(secondsTo2000+into.Int*secondsPerDay, 0).UTC())
	return nil
}

func readTimestamp(c *column, raw []byte, into *driver.Cell) error {
	if err := readInt(c, raw, into); err != nil || into.Int == math.MinInt64 || into.Int == math.MaxInt64 {
		return readByCodec(c, raw, into)
	}
	into.Set(time.Unix(secondsTo2000+into.Int/1e6, into.Int%1e6*1e3).UTC())
	return nil
}

func readByCodec(c *column, raw []byte, into *driver.Cell) error {
	builtIn, _ := c.types.TypeForOID(c.oid)
	value, err := builtIn.Codec.DecodeDatabaseSQLValue(c.types, c.oid, c.format, raw)
	into.Set(value)
	return err
}
