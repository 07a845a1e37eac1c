namespace Linkfit.FSharp

open System
open FSharp.Reflection
open Linkfit

/// Columns from F# values.
[<RequireQualifiedAccess>]
module Column =
    /// A function that turns a value of some type into a cell. None is missing, and a union's case is a label.
    let rec private cellReader (valueType: Type) : objnull -> objnull =
        if FSharpType.IsUnion(valueType, allowAccessToPrivateRepresentation = true) then
            unionReader valueType
        else
            id

    and private unionReader (union: Type) : objnull -> objnull =
        let cases =
            FSharpType.GetUnionCases(union, allowAccessToPrivateRepresentation = true)

        let tagOf =
            FSharpValue.PreComputeUnionTagReader(union, allowAccessToPrivateRepresentation = true)

        match cases with
        | [| none; some |] when none.Name = "None" || none.Name = "ValueNone" -> optionReader tagOf some
        | _ -> fun value -> cases[tagOf value].Name

    and private optionReader (tagOf: objnull -> int) (some: UnionCaseInfo) : objnull -> objnull =
        let fieldsOf =
            FSharpValue.PreComputeUnionReader(some, allowAccessToPrivateRepresentation = true)

        let contentField = some.GetFields()[0]
        let readContent = cellReader contentField.PropertyType

        fun value ->
            if tagOf value = some.Tag then
                let fields = fieldsOf value
                readContent fields[0]
            else
                null

    /// A union's cases in the order of their declaration, also inside an option.
    let rec private caseNames (valueType: Type) : string[] =
        if FSharpType.IsUnion(valueType, allowAccessToPrivateRepresentation = true) then
            match FSharpType.GetUnionCases(valueType, allowAccessToPrivateRepresentation = true) with
            | [| none; some |] when none.Name = "None" || none.Name = "ValueNone" -> caseNames (some.GetFields().[0].PropertyType)
            | cases -> cases |> Array.map _.Name
        else
            [||]

    /// As `ofSeq`, for values whose type is known only at run time.
    let internal ofBoxed (name: string) (valueType: Type) (values: seq<objnull>) : Column =
        let column = Linkfit.Column.Of<objnull>(name, Seq.map (cellReader valueType) values)

        match caseNames valueType with
        | order when order.Length > 0 && column.Kind = ColumnKind.Text -> column.WithOrder order
        | _ -> column

    /// Numbers, text, booleans, dates, union cases, or options of any of them.
    let ofSeq (name: string) (values: seq<'T>) : Column =
        ofBoxed name typeof<'T> (Seq.map box values)
