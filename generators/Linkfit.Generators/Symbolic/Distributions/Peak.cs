namespace Linkfit.Symbolic;

/// <summary>Where the logarithm of a density is highest, and roughly how wide it is there.</summary>
internal readonly record struct Peak(double Place, double Height, double Width)
{
    /// <summary>A bracket is narrow enough when neither end is further than this below its middle.</summary>
    private const double SettledDrop = 1;

    /// <summary>A peak's width reaches to where it has fallen by at least this, on one side.</summary>
    private const double LeastDrop = 0.25;

    /// <summary>Enough doublings or halvings to cross the range of doubles that a response has.</summary>
    private const int MaxSteps = 400;

    /// <summary>A bracket of this share of its place has only a few doubles in it.</summary>
    private const double LeastRelativeWidth = 1e-14;

    /// <summary>The height is −∞ if no place with any density was found.</summary>
    /// <param name="logDensity">It may be NaN where there is no density.</param>
    /// <param name="start">The place to climb from.</param>
    /// <param name="low">The least place.</param>
    /// <param name="high">The greatest place.</param>
    /// <param name="isWhole">Whether only whole numbers are places.</param>
    public static Peak Find(Func<double, double> logDensity, double start, double low, double high, bool isWhole)
    {
        Point middle = FirstWithDensity(At, Math.Max(low, Math.Min(high, start)));
        if (double.IsNegativeInfinity(middle.Height))
            return new(middle.Place, middle.Height, Width: 1);

        Point left = At(middle.Place - 1);
        Point right = At(middle.Place + 1);
        for (int step = 0; step < MaxSteps && right.Height > middle.Height; step++)
            (left, middle, right) = (middle, right, At(right.Place + 2 * (right.Place - middle.Place)));
        for (int step = 0; step < MaxSteps && left.Height > middle.Height; step++)
            (left, middle, right) = (At(left.Place - 2 * (middle.Place - left.Place)), left, middle);

        double leastWidth = isWhole ? 2 : LeastRelativeWidth * Math.Abs(middle.Place);
        for (int step = 0; step < MaxSteps && right.Place - left.Place > leastWidth; step++)
        {
            if (middle.Height - Math.Min(left.Height, right.Height) <= SettledDrop)
                break;
            bool probesRight = right.Place - middle.Place > middle.Place - left.Place;
            Point probe = At((middle.Place + (probesRight ? right : left).Place) / 2);
            if (probe.Height > middle.Height)
                (left, middle, right) = probesRight ? (middle, probe, right) : (left, probe, middle);
            else
                (left, right) = probesRight ? (left, probe) : (probe, right);
        }
        return new(middle.Place, middle.Height, Widened(At, middle, (right.Place - left.Place) / 2));

        Point At(double place)
        {
            place = isWhole ? Math.Round(place) : place;
            double height = place >= low && place <= high ? logDensity(place) : double.NaN;
            return new(place, PartEvaluator.IsFinite(height) ? height : double.NegativeInfinity);
        }
    }

    private static Point FirstWithDensity(Func<double, Point> at, double start)
    {
        Point point = at(start);
        for (int step = 0; step < MaxSteps && double.IsNegativeInfinity(point.Height); step++)
        {
            double distance = Math.Pow(2, step / 2);
            point = at(step % 2 == 0 ? start + distance : start - distance);
        }
        return point;
    }

    // Beside a wall the bracket has closed up, so the width is that of the open side.
    private static double Widened(Func<double, Point> at, Point top, double width)
    {
        for (int step = 0; step < MaxSteps; step++)
        {
            double higherSide = Math.Max(at(top.Place - width).Height, at(top.Place + width).Height);
            if (top.Height - higherSide >= LeastDrop)
                break;
            width *= 2;
        }
        return width;
    }

    private readonly record struct Point(double Place, double Height);
}
