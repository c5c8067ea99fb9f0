import { InvalidArgumentError, Option, type Command } from "commander";
import type { Side } from "../../plot/slice.js";
import { seconds } from "../flag-values.js";
import { examples } from "../help.js";
import { addModelFlags } from "../model-flags.js";
import type { PlotFlags } from "../run-plot.js";
import { addNativeFlags } from "../solve-flags.js";

function window(text: string): [Side, Side] {
  const ends = text.split(",").map((end) => (end.trim() === "" ? NaN : Number(end)));
  const [left, right, bottom, top] = ends;
  if (ends.length !== 4 || !ends.every(Number.isFinite) || left >= right || bottom >= top) {
    throw new InvalidArgumentError("Give left,right,bottom,top, such as -2,2,0,5.");
  }
  return [
    [left, right],
    [bottom, top],
  ];
}

function svgFile(file: string): string {
  if (!/\.(png|pdf|jpe?g|eps)$/i.test(file)) return file;
  throw new InvalidArgumentError("The picture is SVG; convert it with rsvg-convert or Inkscape.");
}

export function register(program: Command): void {
  const command = addModelFlags(program.command("plot"))
    .description("draw a model on the plane of two variables, or its search tree")
    .option("-o, --output <file>", "the SVG file (default: standard output)", svgFile)
    .option("-x <variable>", "the variable across, such as t or x[2] (default: the first)")
    .option("-y <variable>", "the variable up (default: the second)")
    .option("--window <l,r,b,t>", "the part of the plane (default: the bounds)", window)
    .addOption(new Option("--tree", "draw the native search tree").conflicts(["x", "y", "window"]))
    .option("--time-limit <seconds>", "stop the search and draw what it has", seconds);
  addNativeFlags(command)
    .addHelpText(
      "after",
      examples(
        "qlac plot model.qla -o picture.svg",
        "qlac plot model.qla -x x_1 -y x_3 --window -2,2,0,5 -o slice.svg",
        "qlac plot model.qla --tree --branch double -o tree.svg",
      ),
    )
    .action(async (file: string, flags: PlotFlags) => {
      const { runPlot } = await import("../run-plot.js");
      process.exitCode = await runPlot(file, flags);
    });
}
