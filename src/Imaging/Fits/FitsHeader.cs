using System.Text.RegularExpressions;

namespace Deblur.Imaging.Fits;

/// <summary>The cards of a FITS file that are still true of a result. The writer adds those that say how the samples are stored.</summary>
/// <param name="Cards">Those of the picture's own unit.</param>
/// <param name="Primary">Where the picture is in an extension, those of the empty unit before it.</param>
internal sealed partial record FitsHeader(IReadOnlyList<string> Cards, IReadOnlyList<string>? Primary = null)
{
    public const int BlockLength = 2880, CardLength = 80, KeywordLength = 8;

    /// <summary>Whether the first row in the file is the top one. The standard's is the bottom one.</summary>
    public bool IsTopDown => Cards.Any(card => KeywordOf(card) == "ROWORDER" && ValueOf(card) == "TOP-DOWN");

    public static FitsHeader Of(IReadOnlyList<string> cards, IReadOnlyList<string>? primary) =>
        new FitsHeader(cards, primary).Without(keyword => IsStructural().IsMatch(keyword));

    /// <summary>With the long keyword of ESO's HIERARCH convention in full.</summary>
    public static string KeywordOf(string card) =>
        (card.StartsWith("HIERARCH ", StringComparison.Ordinal) ? card.Split('=')[0] : card[..KeywordLength]).TrimEnd();

    public static string ValueOf(string card) => card[(KeywordLength + 1)..].Split('/')[0].Trim(' ', '\'');

    /// <summary>Without the observer's place on Earth. The place in the sky stays.</summary>
    public FitsHeader WithoutLocation() => Without(keyword => NamesSite().IsMatch(keyword));

    /// <summary>With only the cards without which the pixels would look wrong.</summary>
    public FitsHeader Bare() => Without(keyword => keyword is not ("ROWORDER" or "BAYERPAT" or "COLORTYP" or "XBAYROFF" or "YBAYROFF"));

    private FitsHeader Without(Func<string, bool> unwanted)
    {
        return new FitsHeader([.. Keep(Cards)], Primary is null ? null : [.. Keep(Primary)]);

        // A long text goes on in CONTINUE cards, which share its fate.
        IEnumerable<string> Keep(IEnumerable<string> cards)
        {
            var isKept = false;
            foreach (var card in cards)
            {
                isKept = KeywordOf(card) == "CONTINUE" ? isKept : !unwanted(KeywordOf(card));
                if (isKept)
                {
                    yield return card;
                }
            }
        }
    }

    [GeneratedRegex(@"^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|N?EXTEND|BSCALE|BZERO|BLANK|CHECKSUM|DATASUM|DATAMIN|DATAMAX)$")]
    private static partial Regex IsStructural();

    [GeneratedRegex(
        "^(SITE|OBSGEO|GPS|LATITUDE|LONGITUD|ALTITUDE|ELEVATIO|LOCATION)|GEO_?(LAT|LON|ELEV|ALT)"
        + "|^(OBS|TEL)[-_]?(LAT|LON|ELEV)|^OBS[-_]?ALT|^(LAT|LONG?|ALT|ELEV)([-_]?OBS)?$")]
    private static partial Regex NamesSite();
}
