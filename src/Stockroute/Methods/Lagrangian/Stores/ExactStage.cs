using System.Runtime.CompilerServices;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// Solves a store's stage in one outcome without an LP. The worth of keeping is a sorted list of slopes, and the stage
/// merges it with the falling marginal revenue. Each tangent's intercept is computed from its slope by conjugates, so it
/// lies above the true value whatever rounding did to that slope.
/// </summary>
internal sealed class ExactStage
{
    // Piece j of the worth of keeping runs from kept[j] to kept[j + 1]; worth[j] is the value at its start.
    private double[] kept = new double[64];
    private double[] worth = new double[64];
    private double[] slopes = new double[64];
    private int pieces;
    private int cursor;

    private double inflow;
    private double price;
    private double slope;
    private double inverseSlope;
    private double least;
    private double most;
    private Line dearest;
    private Line cheapest;

    /// <summary>Returns false if the profit has no limit at these duals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Pose(Store store, StoreStage stage, Offers offers, int outcome, ValueCurve next)
    {
        inflow = stage.Inflow;
        price = stage.Price[outcome];
        slope = stage.Slope[outcome];
        inverseSlope = slope > 0 ? 1 / slope : 0;
        least = stage.Least[outcome];
        most = stage.Most[outcome];
        cursor = 0;
        double now = Math.Min(offers.Now?[outcome] ?? store.Prohibitive, store.Prohibitive);
        double removal = Math.Min(offers.Removal?[outcome] ?? store.Prohibitive, store.Prohibitive);
        if (!ListPieces(stage, offers, outcome, next.Facets))
        {
            return false;
        }

        bool isEndless = double.IsInfinity(kept[pieces]);
        double lowest = isEndless ? Math.Max(-removal, slopes[pieces - 1]) : -removal;
        if (lowest > now)
        {
            return false;
        }

        dearest = TangentWith(now, PieceOf(now));
        cheapest = TangentWith(lowest, PieceOf(lowest));
        return true;
    }

    /// <summary>Levels must be asked for in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Line TangentAt(double level)
    {
        double available = level + inflow;
        int piece = cursor;
        double outflow = 0;
        while (piece < pieces && available >= kept[piece + 1] + (outflow = OutflowAt(slopes[piece])))
        {
            piece++;
        }

        cursor = piece;
        double marginal;
        if (piece < pieces && available >= kept[piece] + outflow)
        {
            marginal = slopes[piece];
        }
        else
        {
            // At a corner of the worth of keeping, the outflow takes up the difference.
            outflow = available - kept[piece];
            marginal =
                outflow < least ? double.PositiveInfinity
                : outflow >= most ? double.NegativeInfinity
                : price - (slope * outflow);
            marginal = piece > 0 && marginal > slopes[piece - 1] ? slopes[piece - 1] : marginal;
            marginal = piece < pieces && marginal < slopes[piece] ? slopes[piece] : marginal;
        }

        return marginal >= dearest.Slope ? dearest
            : marginal <= cheapest.Slope ? cheapest
            : TangentWith(marginal, piece);
    }

    /// <summary>
    /// The outflow that is wanted at a level. At a given price that is all there is demand for, stock or no stock.
    /// </summary>
    public double OutflowFrom(double level) => slope > 0 ? OutflowAt(TangentAt(level).Slope) : most;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OutflowAt(double marginal)
    {
        double wanted =
            slope > 0 ? (price - marginal) * inverseSlope
            : price > marginal ? most
            : least;
        return double.MinNative(double.MaxNative(wanted, least), most);
    }

    /// <summary>The corner is the one at which the worth of keeping has this slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Line TangentWith(double marginal, int corner)
    {
        double outflow = OutflowAt(marginal);
        double surplus = outflow * (price - marginal - (0.5 * slope * outflow));
        return new Line(marginal, surplus + worth[corner] + (marginal * (inflow - kept[corner])));
    }

    private int PieceOf(double marginal)
    {
        if (pieces > 0 && slopes[pieces - 1] > marginal)
        {
            return pieces;
        }

        int piece = 0;
        while (piece < pieces && slopes[piece] > marginal)
        {
            piece++;
        }

        return piece;
    }

    /// <summary>
    /// Facets steeper than the unit cost for later are reached by buying the limit, then buying tapers off, then it has stopped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ListPieces(StoreStage stage, Offers offers, int outcome, Facet[] facets)
    {
        if (kept.Length < facets.Length + 4)
        {
            kept = new double[2 * (facets.Length + 4)];
            worth = new double[kept.Length];
            slopes = new double[kept.Length];
        }

        double later = offers.Later?[outcome] ?? 0;
        double limit = offers.Later is null ? 0 : stage.LaterLimit;
        int steep = 0;
        while (limit > 0 && steep < facets.Length && facets[steep].Line.Slope > later)
        {
            steep++;
        }

        if (steep == facets.Length && double.IsInfinity(limit))
        {
            return false;
        }

        double keepCost = stage.KeepCost + (offers.Room?[outcome] ?? 0);
        var list = new PieceList(this, -stage.OweLimit[outcome], stage.KeepLimit, keepCost, stage.OweCost[outcome]);
        for (int i = 0; i < steep && double.IsFinite(limit); i++)
        {
            Line line = facets[i].Line;
            double end = i + 1 < facets.Length ? facets[i + 1].Start : double.PositiveInfinity;
            list.Add(end - limit, line.Slope, line.Intercept + ((line.Slope - later) * limit));
        }

        if (steep > 0 && steep < facets.Length)
        {
            double target = facets[steep].Start;
            double value = Math.Max(facets[steep].Line.At(target), facets[steep - 1].Line.At(target));
            list.Add(target, later, value - (later * target));
        }

        for (int i = steep; i < facets.Length; i++)
        {
            double end = i + 1 < facets.Length ? facets[i + 1].Start : double.PositiveInfinity;
            list.Add(end, facets[i].Line.Slope, facets[i].Line.Intercept);
        }

        pieces = list.Count;
        return true;
    }

    /// <summary>Clips lines to what may be kept, and charges for keeping and owing.</summary>
    private ref struct PieceList(ExactStage owner, double from, double to, double keepCost, double oweCost)
    {
        private readonly double[] kept = owner.kept;
        private readonly double[] worth = owner.worth;
        private readonly double[] slopes = owner.slopes;
        private double position = from;
        private bool hasStarted;

        public int Count { get; private set; }

        /// <summary>Adds a line that holds from the end of the last one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double end, double lineSlope, double intercept)
        {
            if (end <= position)
            {
                return;
            }

            if (!hasStarted)
            {
                kept[0] = position;
                worth[0] = intercept + ((lineSlope + oweCost) * position);
                hasStarted = true;
            }

            if (position < 0)
            {
                Append(double.MinNative(end, 0), lineSlope + oweCost, intercept);
            }

            end = double.MinNative(end, to);
            if (end > position)
            {
                Append(end, lineSlope - keepCost, intercept);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Append(double end, double net, double intercept)
        {
            slopes[Count++] = net;
            kept[Count] = position = end;
            worth[Count] = intercept + (net * end);
        }
    }
}
