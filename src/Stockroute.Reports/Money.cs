using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>
/// Amounts with a case's currency, if it has one. A sign such as $ goes before the figure, and a code after it.
/// </summary>
internal sealed record Money(string? Currency)
{
    public static Money Of(Case @case) => new(@case.Settings.Currency);

    public string Amount(double value) => With(Figures.Amount(value));

    public string Amount(Figure figure) => With(Figures.Amount(figure));

    public string Rough(double value) => With(Figures.Rough(value));

    /// <summary>Of a column or an axis of amounts.</summary>
    public string Title(string title) => Currency is null ? title : $"{title}, {Currency}";

    private string With(string figure) =>
        Currency switch
        {
            null => figure,
            [char sign] when !char.IsLetter(sign) => figure.StartsWith('-') ? $"-{sign}{figure[1..]}" : sign + figure,
            _ => $"{figure} {Currency}",
        };
}
