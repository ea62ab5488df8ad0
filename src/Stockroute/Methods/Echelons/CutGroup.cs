using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// The sum of an echelon's cuts over some periods. It is weaker than they are, and makes a much smaller program.
/// </summary>
internal sealed record CutGroup(EchelonCut[] Cuts, SparseEntry[] Supply, SparseEntry[][] Recourse, LossFunction Loss)
{
    /// <summary>With a span of 1, each cut stands alone.</summary>
    public static List<CutGroup> Of(List<EchelonCut> cuts, int span)
    {
        if (span == 1)
        {
            return cuts.ConvertAll(cut => new CutGroup([cut], cut.Supply, cut.Recourse, cut.Loss));
        }

        // The shorter windows add little, and these programs cannot afford them.
        IEnumerable<EchelonCut> kept = cuts.Where(cut =>
            cut.Period >= 0 && cut.Window.Echelon.Leads.Contains(cut.Window.End - cut.Period)
        );
        Key KeyOf(EchelonCut cut) => new(cut.Window.Echelon, cut.Window.End - cut.Period, cut.Period / span);
        return [.. kept.GroupBy(KeyOf).Select(own => Sum([.. own]))];
    }

    private static CutGroup Sum(EchelonCut[] cuts)
    {
        SparseEntry[] supply = Merge(cuts.SelectMany(cut => cut.Supply));
        SparseEntry[] recourse = Merge(cuts.SelectMany(cut => cut.Recourse).SelectMany(sum => sum));
        LossFunction loss = LossFunction.Sum(Array.ConvertAll(cuts, cut => cut.Loss), Array.ConvertAll(cuts, _ => 1.0));
        return new CutGroup(cuts, supply, [.. recourse.Chunk(1)], loss);
    }

    private static SparseEntry[] Merge(IEnumerable<SparseEntry> terms)
    {
        static SparseEntry Total(int index, IEnumerable<SparseEntry> same) => new(index, same.Sum(term => term.Weight));
        return [.. terms.GroupBy(term => term.Index, Total).Where(term => term.Weight != 0)];
    }

    private readonly record struct Key(Echelon Echelon, int Length, int Block);
}
