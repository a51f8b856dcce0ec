namespace Deblur.Search;

/// <summary>The parts of <c>auto</c> that the ablation benchmark leaves out, one at a time, to show what each is worth.</summary>
[Flags]
internal enum Stages
{
    Rivals = 1,
    Proposals = 2,
    Light = 4,
    Polish = 8,
    Shapes = 16,
    DeepSearch = 32,
    Part = 64,
    Camera = 128,
    Streaks = 256,
    Search = 512,
    Defocus = 1024,
    All = Rivals | Proposals | Light | Polish | Shapes | DeepSearch | Part | Camera | Streaks | Search | Defocus,
}
