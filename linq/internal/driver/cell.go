package driver

// A Cell is one value of a row. Its Form says which other field holds that.
// Numbers have fields of their own, so that reading one allocates nothing.
type Cell struct {
	Form  Form
	Int   int64
	Float float64
	Bytes []byte // they belong to the driver
	Other any
}

// A Form is a way in which a [Cell] holds its value.
type Form uint8

// The forms. Those from Binary on are held in Bytes.
const (
	Null    Form = iota
	Integer      // in Int
	Boolean      // in Int, as 1 or 0
	Real         // in Float
	Other        // a string, a time.Time, or whatever else a driver of database/sql gives

	Binary
	Text
	JSONNumber
	JSONSource // an array or an object
)

// HasBytes reports whether the value is in Bytes.
func (c *Cell) HasBytes() bool { return c.Form >= Binary }

// SetBool makes c a boolean.
func (c *Cell) SetBool(value bool) {
	c.Form = Boolean
	c.Int = 0
	if value {
		c.Int = 1
	}
}

// Set gives c a value as database/sql has them. It does not copy bytes.
func (c *Cell) Set(value any) {
	switch v := value.(type) {
	case nil:
		c.Form = Null
	case int64:
		c.Form = Integer
		c.Int = v
	case float64:
		c.Form = Real
		c.Float = v
	case bool:
		c.SetBool(v)
	case []byte:
		c.Form = Binary
		c.Bytes = v
	default:
		c.Form = Other
		c.Other = value
	}
}
