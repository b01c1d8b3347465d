package io.schwarz.internal.job.denoise;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.run.Job;

/** {@code schwarz denoise}. */
public final class DenoiseCommand implements SolvingCommand {
    @Override
    public Specs specs() {
        return new Specs(
                        "denoise",
                        "Denoise an image or a volume by total variation.",
                        "denoise datasets/samples/harbour.png clean.png",
                        "denoise datasets/samples/harbour.png --weight 0.05 --tolerance 1e-6")
                .explain(
                        "It minimises |u - f|^2 / 2 + W TV(u) in each colour, as scikit-image does, with integer samples scaled to [0, 1]. Alpha is kept.")
                .argument(
                        "IMAGE",
                        "PNG, JPEG, TIFF, PGM, PPM or .npy. A TIFF of several pages is a volume, and so is an array of three axes whose last is longer than 4.")
                .optionalArgument(
                        "OUTPUT",
                        "The file to write, in the format of its extension. Default: denoised.EXT in the folder.")
                .option("weight", "W", "A larger weight removes more noise, and more detail. Default: 0.1.")
                .flag("anisotropic", "Measure the variation as |ux| + |uy|, which favours edges along the axes.")
                .flag("volume", "An array of three axes is a volume, though its last axis could be colours.")
                .option("spacing", "Z,Y,X", "The sides of a voxel. Only their ratios count. Default: 1,1,1.")
                .flag("slices", "Denoise each page of a volume alone.");
    }

    @Override
    public String tolerance() {
        return "1e-4";
    }

    @Override
    public Job.Reader reader() {
        return DenoiseWorkload::new;
    }
}
