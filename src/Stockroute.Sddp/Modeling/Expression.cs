using System.Collections.Immutable;
using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Modeling;

/// <summary>
/// A polynomial in the variables of one node. Once the random variables are known, a constraint must be linear, and an
/// objective may also have squares of single variables.
/// </summary>
public sealed class Expression
{
    internal Expression(ImmutableList<Term> terms) => Terms = terms;

    internal Expression(Symbol symbol)
        : this([new Term(1, [symbol])]) { }

    internal ImmutableList<Term> Terms { get; }

#pragma warning disable CS1591 // The operators mean what they do in mathematics.
    public static implicit operator Expression(double constant) => new([new Term(constant, [])]);

    public static Expression operator +(Expression left, Expression right) => new(left.Terms.AddRange(right.Terms));

    public static Expression operator -(Expression operand) => -1 * operand;

    public static Expression operator -(Expression left, Expression right) => left + -right;

    public static Expression operator *(Expression left, Expression right) =>
        new([.. left.Terms.SelectMany(_ => right.Terms, Product)]);

    public static Expression operator /(Expression left, double right) => left * (1 / right);

    public static Constraint operator <=(Expression left, Expression right) => new(left - right, double.NegativeInfinity, 0);

    public static Constraint operator >=(Expression left, Expression right) => new(left - right, 0, double.PositiveInfinity);

    public static Constraint operator ==(Expression left, Expression right) => new(left - right, 0, 0);

    [Obsolete("A constraint cannot say that two things differ.", error: true)]
    public static Constraint operator !=(Expression left, Expression right) => throw new NotSupportedException();
#pragma warning restore CS1591

    /// <summary>The sum of none is 0.</summary>
    public static Expression Sum(IEnumerable<Expression> terms) => new([.. terms.SelectMany(term => term.Terms)]);

    /// <summary>By reference: <c>==</c> makes a constraint instead.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => Terms.GetHashCode();

    private static Term Product(Term first, Term second) =>
        new(first.Coefficient * second.Coefficient, [.. first.Factors, .. second.Factors]);
}

/// <summary>What <c>&lt;=</c>, <c>&gt;=</c> or <c>==</c> makes of two expressions.</summary>
public sealed class Constraint
{
    internal Constraint(Expression function, double lower, double upper) => Row = new Row(function.Terms, lower, upper);

    internal Row Row { get; }
}

/// <summary>A quantity that one stage hands to the next.</summary>
public sealed class State
{
    internal State(Symbol incoming, Symbol outgoing)
    {
        In = new Expression(incoming);
        Out = new Expression(outgoing);
    }

    /// <summary>As the stage before left it.</summary>
    public Expression In { get; }

    /// <summary>As this stage leaves it.</summary>
    public Expression Out { get; }
}
