using System.Globalization;
using System.Runtime.CompilerServices;
using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Linkfit.Generators.Parsing;

/// <summary>Turns a method's body into an expression, with its locals and helpers written out in place.</summary>
internal sealed partial class BodyReader(
    Compilation compilation,
    INamedTypeSymbol family,
    CancellationToken cancellation
)
{
    // A helper is read again at each call, which can take exponential time. These leave room for any body written by
    // hand, and stop a runaway reading before it hangs the build or exhausts the stack.
    private const int MaxOperations = 20_000;
    private const int MaxDepth = 200;

    /// <summary>Enough of a refused expression to recognise it by, without swamping the message.</summary>
    private const int MaxQuotedLength = 60;

    private readonly Dictionary<ISymbol, Expr> variables = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> beingRead = new(SymbolEqualityComparer.Default);
    private int operationsRead;
    private int depth;

    /// <summary>The symbols by which the generator will differentiate the body.</summary>
    public string[] Differentiated { get; init; } = [];

    /// <summary>Every member whose body has been written out.</summary>
    public HashSet<ISymbol> MembersRead { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The value of a method, property or initialised field.</summary>
    /// <param name="member">What to read.</param>
    /// <param name="arguments">The values of a method's parameters.</param>
    /// <param name="use">The place to blame if the member cannot be read.</param>
    public Expr Inline(ISymbol member, Expr[] arguments, Location use)
    {
        MembersRead.Add(member);
        if (member is IMethodSymbol { PartialImplementationPart: { } implementation })
            member = implementation;
        if (!beingRead.Add(member))
        {
            string message = $"{member.Name} calls itself, directly or through a helper. Write it in closed form.";
            throw new ReadingException(Rules.Recursion, use, message);
        }
        SyntaxNode? body = BodyOf(member);
        if (body is null || !compilation.ContainsSyntaxTree(body.SyntaxTree))
            throw new ReadingException(Rules.NotAllowed, use, $"{member.Name} has no body to read. Give it one.");

        if (member is IMethodSymbol method)
        {
            for (int i = 0; i < arguments.Length; i++)
                variables[method.Parameters[i]] = arguments[i];
        }
        Expr result = ReadBody(body);
        beingRead.Remove(member);
        return result;
    }

    /// <summary>The value of a field, a property or a method without parameters.</summary>
    public Expr ReadConstant(ISymbol member) =>
        member switch
        {
            IFieldSymbol { HasConstantValue: true, ConstantValue: IConvertible value } field
                when IsNumber(field.Type) => value.ToDouble(CultureInfo.InvariantCulture),
            IFieldSymbol field when IsNumber(field.Type) => ReadFieldOrProperty(member, member.Locations[0]),
            IPropertySymbol property when IsNumber(property.Type) => ReadFieldOrProperty(member, member.Locations[0]),
            IMethodSymbol { Parameters.Length: 0 } => Inline(member, arguments: [], member.Locations[0]),
            _ => throw new ReadingException(
                Rules.WrongMember,
                member.Locations[0],
                $"Declare it as 'double {member.Name} => …;'."
            ),
        };

    private SyntaxNode? BodyOf(ISymbol member) =>
        member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation) switch
        {
            BaseMethodDeclarationSyntax method => (SyntaxNode?)method.Body ?? method.ExpressionBody,
            LocalFunctionStatementSyntax local => (SyntaxNode?)local.Body ?? local.ExpressionBody,
            PropertyDeclarationSyntax property => property.ExpressionBody ?? FirstAccessorBody(property),
            VariableDeclaratorSyntax field => field.Initializer,
            _ => null,
        };

    private static SyntaxNode? FirstAccessorBody(PropertyDeclarationSyntax property)
    {
        AccessorDeclarationSyntax? accessor = property.AccessorList?.Accessors.FirstOrDefault();
        return (SyntaxNode?)accessor?.Body ?? accessor?.ExpressionBody;
    }

    private Expr ReadBody(SyntaxNode body) =>
        compilation.GetSemanticModel(body.SyntaxTree).GetOperation(body, cancellation) switch
        {
            IBlockOperation block => ReadStatements([.. block.Operations]),
            ISymbolInitializerOperation initializer => ReadValue(initializer.Value),
            _ => throw ReadingException.ReportedElsewhere(),
        };

    private Expr ReadStatements(IOperation[] statements)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        for (int k = 0; k < statements.Length; k++)
        {
            IOperation statement = statements[k];
            switch (statement)
            {
                case IBlockOperation block:
                    return ReadStatements([.. block.Operations, .. statements.Skip(k + 1)]);
                case IConditionalOperation branch:
                    return ReadIf(branch, following: [.. statements.Skip(k + 1)]);
                case IReturnOperation { ReturnedValue: { } value }:
                    return ReadValue(value);
                case IVariableDeclarationGroupOperation declarations:
                    ReadLocals(declarations);
                    break;
                case IExpressionStatementOperation { Operation: IAssignmentOperation assignment }:
                    ReadAssignment(assignment, statement);
                    break;
                case ILocalFunctionOperation or IEmptyOperation:
                    break;
                default:
                    throw Refuse(statement);
            }
        }

        // The compiler reports a body that returns nothing.
        throw ReadingException.ReportedElsewhere();
    }

    private void ReadLocals(IVariableDeclarationGroupOperation group)
    {
        foreach (IVariableDeclarationOperation declaration in group.Declarations)
        {
            foreach (IVariableDeclaratorOperation local in declaration.Declarators)
            {
                if (local.GetVariableInitializer() is { } initializer)
                    variables[local.Symbol] = ReadValue(initializer.Value);
            }
        }
    }

    private void ReadAssignment(IAssignmentOperation assignment, IOperation statement)
    {
        if (VariableOf(assignment.Target) is not { } target)
            throw Refuse(statement);
        if (assignment is ICompoundAssignmentOperation compound)
            variables[target] = ReadArithmetic(compound, compound.OperatorKind, compound.Target, compound.Value);
        else
            variables[target] = ReadValue(assignment.Value);
    }

    private Expr ReadValue(IOperation operation)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        operationsRead++;
        depth++;
        if (operationsRead > MaxOperations || depth > MaxDepth)
            throw new TooComplexException();
        if (!IsNumber(operation.Type))
            throw Refuse(operation);

        Expr value = Translate(operation);
        depth--;
        return value;
    }

    private Expr Translate(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true, Value: IConvertible constant })
            return Expr.Number(constant.ToDouble(CultureInfo.InvariantCulture));
        if (VariableOf(operation) is { } variable)
            return ValueOf(variable);

        switch (operation)
        {
            case IConversionOperation { OperatorMethod: null } conversion when IsDouble(conversion.Type):
                return ReadValue(conversion.Operand);
            case IUnaryOperation { OperatorKind: UnaryOperatorKind.Plus } plus:
                return ReadValue(plus.Operand);
            case IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus } minus:
                return AsWritten.Negate(ReadValue(minus.Operand));
            case IBinaryOperation binary:
                return ReadArithmetic(binary, binary.OperatorKind, binary.LeftOperand, binary.RightOperand);
            case IParameterReferenceOperation ofPrimaryConstructor:
                return Expr.FamilyConstant(ofPrimaryConstructor.Parameter.Name);
            case IMemberReferenceOperation reference when IsOwn(reference.Member, reference.Instance):
                return ReadFieldOrProperty(reference.Member, reference.Syntax.GetLocation());
            case IConditionalOperation { WhenFalse: { } whenFalse } conditional:
                return ReadConditional(conditional, whenFalse);
            case ISwitchExpressionOperation selection:
                return ReadSwitch(selection);
            case IInvocationOperation call:
                return ReadCall(call);
            default:
                throw Refuse(operation);
        }
    }

    private Expr ValueOf(ISymbol variable)
    {
        // The compiler reports the use of an unassigned local.
        if (!variables.TryGetValue(variable, out Expr? value))
            throw ReadingException.ReportedElsewhere();
        return value;
    }

    private Expr ReadArithmetic(IOperation operation, BinaryOperatorKind kind, IOperation first, IOperation second)
    {
        Expr left = ReadValue(first);
        Expr right = ReadValue(second);
        return kind switch
        {
            BinaryOperatorKind.Add => AsWritten.Add(left, right),
            BinaryOperatorKind.Subtract => AsWritten.Subtract(left, right),
            BinaryOperatorKind.Multiply => AsWritten.Multiply(left, right),
            BinaryOperatorKind.Divide when IsDouble(operation.Type) => AsWritten.Divide(left, right),
            BinaryOperatorKind.Divide => throw RefuseRoundingDivision(operation),
            _ => throw Refuse(operation),
        };
    }

    private Expr ReadFieldOrProperty(ISymbol member, Location use)
    {
        MembersRead.Add(member);
        if (HasReadableValue(member))
            return Inline(member, arguments: [], use);
        if (IsFixedAtConstruction(member))
            return Expr.FamilyConstant(member.Name);
        string message = $"{member.Name} can change. Make it a constant, a constructor parameter or a readonly field.";
        throw new ReadingException(Rules.NotAllowed, use, message);
    }

    private bool HasReadableValue(ISymbol member) =>
        member switch
        {
            // A static constructor could overwrite what the field's initialiser gave it.
            IFieldSymbol { IsReadOnly: true, IsStatic: true } => !HasStaticConstructor(),
            IPropertySymbol { IsIndexer: false } => BodyOf(member) is not null,
            _ => false,
        };

    private bool HasStaticConstructor() => family.StaticConstructors.Any(member => !member.IsImplicitlyDeclared);

    private static bool IsFixedAtConstruction(ISymbol member) =>
        member switch
        {
            IFieldSymbol { IsStatic: false } field => field.IsReadOnly,
            IPropertySymbol { IsStatic: false, IsIndexer: false } property => property.SetMethod?.IsInitOnly ?? true,
            _ => false,
        };

    private Expr ReadCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod.OriginalDefinition;
        bool takesValues = method.Parameters.All(parameter => parameter.RefKind == RefKind.None);
        bool isHelper = IsOwn(method, call.Instance) && !method.IsVirtual && takesValues;
        if (isHelper)
            return Inline(method, ReadArguments(call), call.Syntax.GetLocation());
        if (AllowedCalls.Find(method) is not { } build)
            throw Refuse(call);
        Expr[] arguments = ReadArguments(call);
        if (AllowedCalls.Compares(method))
            Compared(AsWritten.Add(arguments[0], arguments[1]), call);
        return build(arguments);
    }

    // Named arguments may be written in any order.
    private Expr[] ReadArguments(IInvocationOperation call)
    {
        IEnumerable<IArgumentOperation> arguments = call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal);
        return [.. arguments.Select(argument => ReadValue(argument.Value))];
    }

    // A local or a method's parameter. A primary constructor's parameter is a constant of the family instead.
    private static ISymbol? VariableOf(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation reference => reference.Local,
            IParameterReferenceOperation reference when !IsOfConstructor(reference.Parameter) => reference.Parameter,
            _ => null,
        };

    private static bool IsOfConstructor(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor };

    // A member of the family, either static or reached through 'this'.
    private bool IsOwn(ISymbol member, IOperation? instance) =>
        instance is null or IInstanceReferenceOperation
        && SymbolEqualityComparer.Default.Equals(member.ContainingType?.OriginalDefinition, family);

    private static bool IsDouble(ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;

    // SpecialType lists the integers, decimal, float and double in one run.
    private static bool IsNumber(ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double
        && type.SpecialType != SpecialType.System_Decimal;

    private static ReadingException RefuseRoundingDivision(IOperation division)
    {
        string message =
            $"'{division.Syntax}' is not a division of doubles, so it would round. Cast one side to double.";
        return new(Rules.NotAllowed, division.Syntax.GetLocation(), message);
    }

    private ReadingException Refuse(IOperation operation)
    {
        if (operation is IInvalidOperation || operation.Type?.TypeKind == TypeKind.Error)
            return ReadingException.ReportedElsewhere();
        string fault = Differentiated.Length > 0 ? "cannot be differentiated" : "cannot be turned into vector code";
        string message = $"'{Quote(operation)}' {fault}. Rewrite it with {AllowedCalls.Summary}.";
        return new(Rules.NotAllowed, operation.Syntax.GetLocation(), message);
    }

    private static string Quote(IOperation operation)
    {
        string firstLine = operation.Syntax.ToString().Split('\n', '\r')[0];
        return firstLine.Length > MaxQuotedLength ? firstLine.Substring(0, MaxQuotedLength) + "…" : firstLine;
    }
}
