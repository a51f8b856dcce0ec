using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>One way to explain a picture's blur. It neither accepts nor refuses what it finds, and knows nothing of the judge.</summary>
internal interface IProposer
{
    Stages Stage { get; }

    /// <summary>Each estimate is made when it is asked for, so that the search can end after any. There may be none.</summary>
    IEnumerable<Estimate> Propose(Workbench bench, RunContext run);
}
