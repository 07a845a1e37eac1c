namespace Linkfit.FSharp

open System
open FSharp.Reflection
open Linkfit

/// Columns from F# values.
[<RequireQualifiedAccess>]
module Column =
    // None is missing, and a union's case is a label.
    let rec internal cellOf (kind: Type) : objnull -> objnull =
        if FSharpType.IsUnion(kind, true) then
            let cases, tagOf =
                FSharpType.GetUnionCases(kind, true), FSharpValue.PreComputeUnionTagReader(kind, true)

            match cases with
            | [| none; some |] when none.Name = "None" || none.Name = "ValueNone" ->
                let fields, inner =
                    FSharpValue.PreComputeUnionReader(some, true), cellOf (some.GetFields().[0].PropertyType)

                fun value ->
                    if tagOf value = some.Tag then
                        inner (fields value).[0]
                    else
                        null
            | _ -> fun value -> cases[tagOf value].Name
        else
            id

    /// Numbers, text, booleans, dates, union cases, or options of any of them.
    let ofSeq (name: string) (values: seq<'T>) : Column =
        Linkfit.Column.Of<objnull>(name, Seq.map (box >> cellOf typeof<'T>) values)

/// Tables. The functions that return a bare table throw on bad input.
[<RequireQualifiedAccess>]
module Table =
    /// Reads a text file, working out its encoding, separator and decimal mark.
    let read (path: string) : Table =
        Interactive.printers.Force()
        Linkfit.Table.Read path

    /// As `read`, with a file's faults as an error.
    let tryRead (path: string) : Result<Table, FitError> = attempt read path

    /// Reads text as `read` reads a file.
    let parse (text: string) : Table =
        Interactive.printers.Force()
        Linkfit.Table.Parse text

    /// A table of columns of equal length.
    let ofColumns (columns: seq<Column>) : Table =
        Interactive.printers.Force()
        Linkfit.Table columns

    /// A column for each field of some records, anonymous ones too. None is missing, and a union's case is a label.
    let ofRecords (records: seq<'Record>) : Table =
        if FSharpType.IsRecord(typeof<'Record>, true) then
            let rows = Array.ofSeq records

            ofColumns
                [
                    for field in FSharpType.GetRecordFields(typeof<'Record>, true) ->
                        let cell = Column.cellOf field.PropertyType
                        Linkfit.Column.Of<objnull>(field.Name, rows |> Seq.map (fun row -> cell (field.GetValue row)))
                ]
        else
            Linkfit.Table.From records

    /// The remaining rows of a data reader.
    let ofReader (reader: Data.Common.DbDataReader) : Table = Linkfit.Table.From reader

    /// The table with a column added or replaced.
    let withColumn (name: string) (values: seq<'T>) (table: Table) : Table = table.With(Column.ofSeq name values)

    /// A numeric column's values.
    let numbers (name: string) (table: Table) : Result<float option list, FitError> =
        attempt (fun (table: Table) -> List.init table.RowCount (table[name].GetNumber >> known)) table

    /// Any column's values as text.
    let texts (name: string) (table: Table) : Result<string option list, FitError> =
        attempt (fun (table: Table) -> List.init table.RowCount (fun row -> Option.ofObj (table[name].GetText row))) table
