using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>W½X(X′WX)⁻¹X′W½, which is never formed.</summary>
internal static class HatMatrix
{
    /// <summary>The leverages of the rows in use. A row with a frequency gets the sum over its repeats.</summary>
    public static double[] Diagonal(
        Observations data,
        FamilyKernel family,
        double[] eta,
        Factorisation information,
        Resources resources
    )
    {
        double[] leverages = RowPass.QuadraticForms(data.Design, information.Inverse(), resources);
        for (int i = 0; i < leverages.Length; i++)
        {
            // A row of zeros has none, even at an edge of the domain where its information is infinite.
            if (leverages[i] != 0)
                leverages[i] = leverages[i] * data.WeightOf(data.Rows[i]) * family.At(Quantity.Information, 0, eta[i]);
        }
        return leverages;
    }
}
