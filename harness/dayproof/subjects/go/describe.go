// Says what types a Go function or expression takes and gives, by Go's own type checker.
//
// It reads a Question from the file that it is given, and prints an Answer, both as JSON.
// describing.py and runners/static_types.py mirror them.
package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"runtime"
	"strings"
)

type Question struct {
	Path    string            // The package's import path.
	Files   map[string]string // The text of each of its files.
	Exports map[string]string // The compiled file of each package that it imports.
	// `f` or `Type.f`. If it is empty, the subject is the expression in `func dayproofCall`.
	Function string
}

type Answer struct {
	Parameters, Results []Field // A method's receiver is its first parameter.
	Uses                []Use
	Imports             map[string]string // The path of each package that a Code names.
	Error               string
}

type Field struct {
	Name    string
	Type    *Type
	Comment string
}

type Type struct {
	Code, Name string // As the runner writes it, and as people do.
	Kind       string // int, uint, float, bool, string, error, time, location, struct, pointer, list or other.
	Bits       int64
	Length     int64 // Of an array.
	Element    *Type
	// The fields that the package can reach, and whether there are others.
	Fields          []Field
	HasHiddenFields bool
	// Methods that give one part of a date, and functions that make the type from numbers.
	Getters []Field
	Makers  []Maker
	// The constants of an integer type.
	Constants []Constant
}

type Constant struct {
	Name  string
	Value int64
}

type Maker struct {
	Code, Name          string
	Parameters, Results []Field
}

// An expression, by its offset in its file, and the type that is wanted where it stands.
type Use struct {
	Start int
	Type  *Type
}

const maxDepth = 4

var (
	answer    = Answer{Imports: map[string]string{}}
	own       *types.Package
	sizes     = types.SizesFor("gc", runtime.GOARCH)
	errorType = types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
	comments  = map[token.Pos]string{}
	fset      = token.NewFileSet()
	info      = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
)

func main() {
	var question Question
	content, _ := os.ReadFile(os.Args[1])
	if err := json.Unmarshal(content, &question); err != nil {
		panic(err)
	}
	var files []*ast.File
	for name, text := range question.Files {
		if file, _ := parser.ParseFile(fset, name, text, parser.ParseComments); file != nil {
			files = append(files, file)
			ast.Inspect(file, noteComments)
		}
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(question.Exports[path]) }
	// Errors are left for the compiler to report.
	config := types.Config{
		Importer: importer.ForCompiler(fset, "gc", open), FakeImportC: true, Error: func(error) {},
	}
	own, _ = config.Check(question.Path, fset, files, info)
	if question.Function != "" {
		describeFunction(question.Function)
	} else {
		describeCall(files)
	}
	json.NewEncoder(os.Stdout).Encode(answer)
}

func noteComments(node ast.Node) bool {
	if field, ok := node.(*ast.Field); ok {
		for _, name := range field.Names {
			comments[name.Pos()] = strings.Join(strings.Fields(field.Doc.Text()+field.Comment.Text()), " ")
		}
	}
	return true
}

func describeFunction(name string) {
	parts := strings.Split(name, ".")
	found := own.Scope().Lookup(parts[0])
	if found != nil && len(parts) == 2 {
		found, _, _ = types.LookupFieldOrMethod(found.Type(), true, own, parts[1])
	}
	if found == nil {
		answer.Error = "it is not part of the package as that is built here"
		return
	}
	signature, ok := found.Type().Underlying().(*types.Signature)
	if !ok {
		answer.Error = "it is not a function"
		return
	}
	if signature.TypeParams().Len() > 0 {
		signature = withInts(signature)
	}
	if receiver := signature.Recv(); receiver != nil {
		answer.Parameters = []Field{{Name: receiver.Name(), Type: describe(receiver.Type(), 0)}}
	}
	answer.Parameters = append(answer.Parameters, required(signature, 0)...)
	answer.Results = fields(signature.Results(), 0)
}

// A generic function is tried with `int` for each of its types.
func withInts(generic *types.Signature) *types.Signature {
	ints := make([]types.Type, generic.TypeParams().Len())
	for i := range ints {
		ints[i] = types.Typ[types.Int]
	}
	if made, err := types.Instantiate(nil, generic, ints, true); err == nil {
		return made.(*types.Signature)
	}
	return generic
}

func describeCall(files []*ast.File) {
	for _, file := range files {
		if found := file.Scope.Lookup("dayproofCall"); found != nil {
			body := found.Decl.(*ast.FuncDecl).Body
			call := body.List[len(body.List)-1].(*ast.ExprStmt).X
			if several, ok := info.TypeOf(call).(*types.Tuple); ok {
				answer.Results = fields(several, 0)
			} else if one := info.TypeOf(call); one != nil {
				answer.Results = []Field{{Type: describe(types.Default(one), 0)}}
			}
			ast.Inspect(call, noteUses)
		}
	}
}

func noteUses(node ast.Node) bool {
	note := func(value ast.Expr, wanted types.Type) {
		start := fset.Position(value.Pos()).Offset
		answer.Uses = append(answer.Uses, Use{start, describe(wanted, maxDepth)})
	}
	if call, ok := node.(*ast.CallExpr); ok {
		callee := info.Types[call.Fun]
		signature, _ := callee.Type.(*types.Signature)
		for i, argument := range call.Args {
			if callee.IsType() {
				note(argument, callee.Type)
			} else if signature != nil && i < signature.Params().Len() {
				note(argument, signature.Params().At(i).Type())
			}
		}
	}
	if literal, ok := node.(*ast.CompositeLit); ok && info.TypeOf(literal) != nil {
		record, _ := info.TypeOf(literal).Underlying().(*types.Struct)
		for i := 0; record != nil && i < record.NumFields(); i++ {
			for place, element := range literal.Elts {
				pair, isPair := element.(*ast.KeyValueExpr)
				if isPair && types.ExprString(pair.Key) == record.Field(i).Name() {
					note(pair.Value, record.Field(i).Type())
				} else if !isPair && place == i {
					note(element, record.Field(i).Type())
				}
			}
		}
	}
	return true
}

func required(signature *types.Signature, depth int) []Field {
	all := fields(signature.Params(), depth)
	if signature.Variadic() {
		return all[:len(all)-1]
	}
	return all
}

func fields(tuple *types.Tuple, depth int) (all []Field) {
	for i := 0; i < tuple.Len(); i++ {
		all = append(all, Field{Name: tuple.At(i).Name(), Type: describe(tuple.At(i).Type(), depth)})
	}
	return all
}

func describe(t types.Type, depth int) *Type {
	// An alias of time.Time is a time.Time.
	if alias, ok := t.(interface{ Rhs() types.Type }); ok {
		return describe(alias.Rhs(), depth)
	}
	found := &Type{Code: types.TypeString(t, inCode), Name: types.TypeString(t, inWords), Kind: "other"}
	if basic, ok := t.Underlying().(*types.Basic); ok {
		found.Kind = kindOf(basic.Info())
		if basic.Info()&types.IsNumeric != 0 {
			found.Bits = 8 * sizes.Sizeof(basic)
		}
	}
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil && found.Bits > 0 {
		found.Constants = constants(named)
	}
	_, isPointer := t.(*types.Pointer)
	if (isPointer || types.IsInterface(t)) && types.Implements(t, errorType) {
		found.Kind = "error"
	}
	if found.Name == "*time.Location" {
		found.Kind = "location"
	}
	if depth >= maxDepth || found.Kind == "location" || found.Kind == "error" {
		return found
	}
	switch inner := t.Underlying().(type) {
	case *types.Pointer:
		found.Kind, found.Element = "pointer", describe(inner.Elem(), depth+1)
	case *types.Slice:
		found.Kind, found.Element = "list", describe(inner.Elem(), depth+1)
	case *types.Array:
		found.Kind, found.Element, found.Length = "list", describe(inner.Elem(), depth+1), inner.Len()
	case *types.Struct:
		found.Kind = "struct"
		for i := 0; i < inner.NumFields(); i++ {
			if field := inner.Field(i); canReach(field) && field.Name() != "_" {
				found.Fields = append(found.Fields, Field{field.Name(), describe(field.Type(), depth+1), comments[field.Pos()]})
			} else {
				found.HasHiddenFields = true
			}
		}
	}
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil {
		found.Getters, found.Makers = getters(named), makers(named)
		// `type Date time.Time` has the fields of a time.Time, and converts to one.
		if record, ok := t.Underlying().(*types.Struct); ok && record.NumFields() > 0 {
			if first := record.Field(0); first.Name() == "wall" && first.Pkg().Path() == "time" {
				found.Kind = "time"
			}
		}
	}
	return found
}

func kindOf(flags types.BasicInfo) string {
	switch {
	case flags&types.IsUnsigned != 0:
		return "uint"
	case flags&types.IsInteger != 0:
		return "int"
	case flags&types.IsFloat != 0:
		return "float"
	case flags&types.IsBoolean != 0:
		return "bool"
	case flags&types.IsString != 0:
		return "string"
	}
	return "other"
}

func getters(named *types.Named) (all []Field) {
	for _, name := range strings.Fields("Year Month Day Hour Minute Second") {
		found, _, _ := types.LookupFieldOrMethod(named, true, own, name)
		if method, ok := found.(*types.Func); ok {
			signature := method.Type().(*types.Signature)
			if signature.Params().Len() == 0 && signature.Results().Len() == 1 {
				all = append(all, Field{Name: name, Type: describe(signature.Results().At(0).Type(), maxDepth)})
			}
		}
	}
	return all
}

func makers(named *types.Named) (all []Maker) {
	home := named.Obj().Pkg()
	for _, name := range home.Scope().Names() {
		function, ok := home.Scope().Lookup(name).(*types.Func)
		if !ok || !canReach(function) {
			continue
		}
		signature := function.Type().(*types.Signature)
		if signature.Params().Len() < 3 || signature.Results().Len() == 0 {
			continue
		}
		made := signature.Results().At(0).Type()
		if types.Identical(made, named) || types.Identical(made, types.NewPointer(named)) {
			code, words := qualified(inCode(home), name), qualified(inWords(home), name)
			all = append(all, Maker{code, words, required(signature, maxDepth), fields(signature.Results(), maxDepth)})
		}
	}
	return all
}

func constants(named *types.Named) (all []Constant) {
	scope := named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		if each, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(each.Type(), named) {
			if each.Val().Kind() == constant.Int {
				value, _ := constant.Int64Val(each.Val())
				all = append(all, Constant{name, value})
			}
		}
	}
	return all
}

func canReach(object types.Object) bool { return object.Exported() || object.Pkg() == own }

func qualified(prefix, name string) string { return strings.TrimPrefix(prefix+"."+name, ".") }

func inWords(other *types.Package) string {
	if other == own {
		return ""
	}
	return other.Name()
}

func inCode(other *types.Package) string {
	if other == own {
		return ""
	}
	name := fmt.Sprintf("dayproof_%x", other.Path())
	answer.Imports[name] = other.Path()
	return name
}
