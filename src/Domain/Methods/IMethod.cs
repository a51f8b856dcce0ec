using Deblur.Decision;
using Deblur.Survey;

namespace Deblur.Methods;

/// <summary>Finds a picture's blur.</summary>
internal interface IMethod
{
    MethodInfo Info { get; }

    /// <summary>The options have been checked, and the picture or region is large enough to measure.</summary>
    Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run);
}
