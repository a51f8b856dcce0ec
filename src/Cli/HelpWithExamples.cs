using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Deblur.Cli;

internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    private const string Examples = """
        Examples:
          deblur photo.jpg                                    writes photo.deblurred.jpg
          deblur photo.jpg -o sharp.png --save-kernel         and sharp.kernel.csv beside it
          deblur shots/ -o out/ --format png --json           every picture in a folder
          deblur shots/ -o out/ --recursive --skip-existing   a whole tree, going on where a run stopped
          deblur - --format png < photo.jpg > sharp.png       in a pipe
          deblur photo.jpg --region 900,400,600,600           measures the blur on the part that matters
          deblur photo.jpg --kernel sharp.kernel.csv --smoothing 2 --force
                                                              the same kernel again, with less noise
          deblur check shoot/ --recursive                     a table, the most blurred first
          deblur check photo.jpg --map -o maps/               and maps/photo.map.png, drawn over the picture
          deblur compare photo.jpg                            writes photo.compare.png

        Exit status: 0 all done, 1 some input failed, 2 wrong usage, 130 interrupted.
        """;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var status = standard.Invoke(parseResult);
        parseResult.InvocationConfiguration.Output.WriteLine(Examples);
        return status;
    }
}
