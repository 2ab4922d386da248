package org.topofm.table.finetune;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.feature.profile.Likeness;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Seen;
import org.topofm.map.topomap.Images;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Picture;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.design.Design;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.Weights;
import org.topofm.table.export.ImageFolders;
import org.topofm.table.export.ImageSet;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/**
 * The pictures that the {@code finetune} command trains on.
 *
 * @param subjects the subject of each
 * @param maps the names of those that take turns among them; one empty name for images
 * @param origin how they were made. Its first fit is that of the weights to come.
 * @param fingerprint a digest of them
 */
public record TuningSet(
    PictureLabels labelled,
    IntFunction<Picture> pictures,
    IntFunction<String> subjects,
    List<String> maps,
    Origin origin,
    String fingerprint) {
  /**
   * The maps of a deep pipeline. {@code supplied} is the fit of any norms that came with its
   * weights.
   */
  public static TuningSet ofRecordings(
      BoundPipeline given,
      List<RecordingFeatures> all,
      Design design,
      List<Fit> supplied,
      Workspace workspace) {
    BoundPipeline bound = given.fittedTo(all, design);
    MapPictures maps = MapPictures.of(bound, all);
    Recipe recipe = bound.extractor().recipe();
    ObjectNode fields = Json.mapper().valueToTree(recipe);
    fields.remove("network");
    fields.set("signal", recipe.signal().digestFields());
    fields.set("maps", recipe.maps().digestFields());
    Digest digest = new Digest().add(Json.compact(fields));
    maps.scaled().forEach(digest::add);
    Origin drawn = bound.origin(Inputs.Block::deep);
    Fit fit =
        new FitCheck(drawn, all.stream().map(RecordingFeatures::entry).toList(), workspace)
            .fit(Fit.Part.WEIGHTS);
    List<Fit> norms =
        given.pipeline().fitsNorms()
            ? List.of(
                new Fit(Fit.Part.NORMS, fit.seen(), drawn.settings(Fit.Part.NORMS), fit.signal()))
            : recipe.maps().scaling() == Scaling.Z ? supplied : List.of();
    // Channels that the config left open stay so, for a cohort that has others.
    Origin origin =
        drawn
            .with(recipe.on(given.pipeline().inputs().recipe().channels()))
            .plus(norms)
            .plus(List.of(fit));
    return new TuningSet(
        maps.labelled(design, design.all()),
        maps::get,
        picture -> design.member(picture / maps.contents().size()).subject(),
        maps.contents().stream().map(MapContent::name).toList(),
        origin,
        digest.hex());
  }

  /**
   * Image files, at the size and the stage of a recipe. Those of a test folder are left out, and
   * those of a validation folder validate.
   */
  public static TuningSet ofImages(
      ImageSet given, Recipe recipe, Weights weights, String positive, Listener listener) {
    ImageSet images = withoutTest(given, listener);
    List<ImageSet.Item> items = images.items();
    List<String> classes =
        Classes.ordered(
            images.source().toString(),
            items.stream().map(item -> item.id().label()).distinct().sorted().toList(),
            positive);
    List<String> subjects = List.copyOf(subjects(images));
    ToIntFunction<ImageSet.Item> group =
        item -> Collections.binarySearch(subjects, item.id().subject());
    Set<Integer> validating =
        items.stream()
            .filter(item -> item.part() == ImageFolders.Part.VALIDATION)
            .map(group::applyAsInt)
            .collect(Collectors.toSet());
    if (!validating.isEmpty()) {
      listener.note(
          "The "
              + validating.size()
              + " subjects of the validation folder choose the epoch, and none of their images is"
              + " trained on.");
    }
    Origin origin = images.origin(recipe);
    return new TuningSet(
        new PictureLabels(
            classes,
            items.stream().mapToInt(item -> classes.indexOf(item.id().label())).toArray(),
            items.stream().mapToInt(group).toArray(),
            1,
            validating),
        i ->
            Images.read(
                items.get(i).file(),
                weights.scaling().shorterSide(),
                weights.net().side(),
                listener),
        i -> items.get(i).id().subject(),
        List.of(""),
        origin.plus(
            List.of(
                new Fit(
                    Fit.Part.WEIGHTS,
                    images.seen(),
                    origin.settings(Fit.Part.WEIGHTS),
                    Likeness.UNKNOWN))),
        images.digest());
  }

  private static ImageSet withoutTest(ImageSet all, Listener listener) {
    ImageSet kept = all.only(item -> item.part() != ImageFolders.Part.TEST);
    if (kept.items().isEmpty()) {
      throw new BadInputException(
          all.source(),
          "all of its images lie in a test folder",
          "give the folder of those to train on");
    }
    Set<String> tested = subjects(all.only(item -> item.part() == ImageFolders.Part.TEST));
    if (!tested.isEmpty()) {
      listener.note(
          "The "
              + (all.items().size() - kept.items().size())
              + " images of the test folder are left out of fine-tuning.");
    }
    tested.retainAll(subjects(kept));
    if (!tested.isEmpty()) {
      listener.warn(
          "These subjects have images in the test folder and outside it, so the weights will have"
              + " seen them: "
              + Text.some(tested)
              + ".");
    }
    return kept;
  }

  private static Set<String> subjects(ImageSet images) {
    return images.items().stream()
        .map(item -> item.id().subject())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The subjects of some of the pictures. */
  List<String> subjects(int[] some) {
    return Arrays.stream(some).mapToObj(subjects).distinct().sorted().toList();
  }

  /**
   * What the tuned weights will say of themselves. They have also seen whomever those that they
   * start from had.
   */
  Tuned tuned(Weights base, TuningOptions options) {
    Fit own = origin.fits().get(0);
    Seen seen = base.tuned().seen().plus(own.seen());
    List<Fit> fits = new ArrayList<>(origin.fits());
    fits.set(0, new Fit(own.part(), seen, own.settings(), own.signal()));
    List<String> outputs =
        options.headPerFeature() && maps.size() > 1
            ? maps.stream()
                .flatMap(map -> labelled.classes().stream().map(label -> map + "." + label))
                .toList()
            : labelled.classes();
    return new Tuned(
        seen,
        outputs,
        Json.mapper()
            .valueToTree(
                new Origin(
                    origin.recipe().with(origin.recipe().network().untrained(false)),
                    origin.sets(),
                    fits)));
  }
}
