using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>A column's discounted costs and its bounds, as series.</summary>
internal readonly record struct ColumnSeries(double[] Cost, double[] Square, double[] Lower, double[] Upper, int Column = -1);

/// <summary>
/// One period's numbers as series of an expanded lattice. Series that are the same in every outcome are stored once.
/// </summary>
internal sealed class PeriodSeries
{
    private readonly Dictionary<double, double[]> constants = [];
    private readonly ExpandedLayer layer;
    private readonly Conditions[] conditions;

    public PeriodSeries(CaseModel model, int index, ExpandedLayer layer)
    {
        this.layer = layer;
        Conditions ConditionsAt(int at) => model.Timeline.ConditionsOf(index, layer.Source[Math.Min(at, layer.Outcomes - 1)]);
        conditions = [.. Enumerable.Range(0, layer.Length).Select(ConditionsAt)];
        PeriodModel period = model.Periods[index];
        Columns = new ColumnSeries[period.Activities.Length];
        Constant = new double[layer.Length];
        ColumnSeries terms = new(
            new double[layer.Length],
            new double[layer.Length],
            new double[layer.Length],
            new double[layer.Length]
        );
        for (int column = 0; column < Columns.Length; column++)
        {
            if (period.Activities[column].Kind is not (ActivityKind.Opening or ActivityKind.Closing))
            {
                Read(period, period.Activities[column], terms);
                Columns[column] = new ColumnSeries(
                    Keep(terms.Cost),
                    Keep(terms.Square),
                    Keep(terms.Lower),
                    Keep(terms.Upper),
                    column
                );
            }
        }
    }

    public ColumnSeries[] Columns { get; }

    /// <summary>The cost that no decision changes.</summary>
    public double[] Constant { get; }

    public double[] Of(double value)
    {
        if (!constants.TryGetValue(value, out double[]? series))
        {
            series = constants[value] = new double[layer.Length];
            Array.Fill(series, value);
        }

        return series;
    }

    public double[] Of(Func<Conditions, double> read) => Share(Array.ConvertAll(conditions, outcome => read(outcome)));

    public double[] Of(double[] series, Func<double, double> map) =>
        IsConstant(series) ? Of(map(series[0])) : Share(Array.ConvertAll(series, value => map(value)));

    public double[] Of(double[] first, double[] second, Func<double, double, double> map) => Share([.. first.Zip(second, map)]);

    private static bool IsConstant(double[] series) => series.AsSpan().IndexOfAnyExcept(series[0]) < 0;

    private double[] Share(double[] series) => IsConstant(series) ? Of(series[0]) : series;

    private double[] Keep(double[] scratch) => IsConstant(scratch) ? Of(scratch[0]) : [.. scratch];

    private void Read(PeriodModel period, Activity activity, ColumnSeries series)
    {
        bool isCertain =
            activity.Kind is ActivityKind.Stock or ActivityKind.Dispose or ActivityKind.Order or ActivityKind.Shortfall;
        Terms terms = default;
        for (int at = 0; at < conditions.Length; at++)
        {
            terms = at > 0 && isCertain ? terms : period.TermsOf(activity, conditions[at]);
            series.Cost[at] = period.Discount * terms.Cost;
            series.Square[at] = period.Discount * terms.Square;
            series.Lower[at] = terms.Lower;
            series.Upper[at] = terms.Upper;
            Constant[at] += period.Discount * terms.Constant;
        }
    }
}
