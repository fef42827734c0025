area: Causes, lab data
codes:
  angle-in-degrees:
    severity: error
    title: Angles are in degrees
    meaning: A column that is named as radians holds degrees.
    causes:
      - The export was in degrees, and the column was renamed without being converted.
      - One subject or trial came through another script than the rest.
    judged: >-
      Much of a cycle is past the joint's limits, and all of it is within them when read as degrees,
      perhaps with its sign reversed or running from 0 to 360.
      A small angle beside such a column is included when its range of motion is far too large for
      radians. A velocity is included when it is that angle's derivative.
    mend: Multiply by pi/180. `locostd fix` does so by default wherever the values leave no doubt.
    wordings:
      default:
        message: >-
          {column} reaches {peak:.3g}{for_subjects}{only}: these are degrees, not radians.{also}
        fix: Multiply by pi/180{or_run}
      likely:
        message: >-
          {column} reaches {peak:.3g}{for_subjects}{only}, and stays beyond what radians allow:
          these look like degrees.{also}
        fix: If they are, multiply by pi/180{or_run}
      speed:
        message: >-
          {column} reaches {peak:.3g}{for_subjects}{only}, and stays faster than any joint turns:
          these look like degrees a second.{also}
        fix: If they are, multiply by pi/180{or_run}
  angle-scale:
    severity: warning
    title: Angles were converted to radians twice
    meaning: Hip and knee hardly leave zero during gait, and their shape is that of walking.
    causes:
      - Radians were taken for degrees, and multiplied by pi/180 again.
    judged: Through whole gait cycles, both the hip and the knee stay within 2.6° of zero.
    mend: Multiply by 180/pi.
    wordings:
      default:
        message: >-
          {column} never passes {peak:.2g} rad{for_subjects}{only}, and the hip moves no more:
          the angles were converted to radians twice.{also}
        fix: Multiply by 180/pi{or_run}
  angle-wrapped:
    severity: warning
    title: An angle wraps by 180° or 360°
    meaning: >-
      Part of a curve, or all of it, lies a half or a whole turn from where it belongs. It is an
      error where that takes it beyond ±π.
    causes:
      - Angles were stored from 0 to 360°, so that negative ones wrap.
      - An Euler decomposition flipped near its singularity, or `atan` was used for `atan2`.
    judged: >-
      The curve steps by π or 2π and is smooth once that is taken out, or it lies one such turn away
      throughout. A heading that passes ±π in a turn is not reported, and nor is a lone value.
    mend: Add or subtract the turn where the curve is displaced, and derive its velocity again.
    wordings:
      whole:
        message: >-
          {column} is a whole turn (360°) from where it belongs in {rows}{for_subjects}, such as
          {value:.3g} in row {row}.{also}
        fix: Take 2π off, or add it, where the curve is displaced{or_run}
      half:
        message: >-
          {column} is half a turn (180°) from where it belongs in {rows}{for_subjects}, such as
          {value:.3g} in row {row}.{also}
        fix: Take π off, or add it, where the curve is displaced{or_run}
  sign-flipped:
    severity: warning
    title: A sign is reversed
    meaning: >-
      The curve is upside down against the standard, in which flexion and dorsiflexion are positive,
      moments are internal and toward that same motion, and ground forces act on the body.
    causes:
      - A model in which knee flexion is negative, such as gait2392.
      - An angle whose sign was changed without its moment, or the other way round.
      - External moments, or extensor-positive ones as in Plug-in Gait.
      - Forces in the lab's axes, so that they depend on the leg or on the walking direction.
    judged: >-
      First from physics. A knee or hip bends one way, the ground only pushes, push-off is
      plantarflexor, the ankle yields under load, a bent knee is held by its extensors, and power
      is moment times velocity. Other curves are compared with the forms of the task, once the
      force, the knee or the push-off has fixed the timing. A curve that fits any form of gait as it
      is, or none either way, is left alone, and so is a lax knee or hip that goes backward under
      load. Physics can accuse a single trial; a shape needs most of a subject's cycles in the task,
      or of three or more in a trial.
    mend: Check the source's convention, and multiply by −1.
    wordings:
      knee:
        message: >-
          The knee's sign is flipped{for_subjects}{only}: {column} reaches {measure:.2f} rad
          ({measure_deg:.0f}°) and hardly bends the other way, but flexion is positive.{also}
        fix: &negate Multiply by -1{or_run}
      hip:
        message: >-
          The hip's sign is flipped{for_subjects}{only}: {column} reaches {measure:.2f} rad
          ({measure_deg:.0f}°), further than a hip extends.{also}
        fix: *negate
      pull:
        message: >-
          The vertical force's sign is flipped{for_subjects}{only}: {column} reaches {peak:.3g},
          but the ground pushes the body up.{also}
        fix: *negate
      push_off:
        message: >-
          The ankle moment's sign is flipped{for_subjects}{only}: {column} peaks at {peak:+.3g},
          but push-off is plantarflexor, and so negative.{also}
        fix: &negate_moments Check the other moments' convention too. Multiply by -1{or_run}
      shape:
        message: >-
          The sign of {column} looks flipped{for_subjects}{only}: upside down it matches {tasks}
          (correlation {measure:.2f}), and as it is, no gait nearly as well.{also}
        fix: *negate
      knee_moment:
        message: >-
          The knee moment's sign looks flipped{for_subjects}{only}: {column} is {measure:+.2f} Nm/kg
          as the leg takes the load, where the extensors make it negative, and it does not brake
          the shank in late swing.{also}
        fix: *negate
      moments:
        message: >-
          The moments of several joints have their signs flipped{for_subjects}{only}: {names}. They
          look external, or positive for the extensors.
        fix: *negate_moments
      abductors:
        message: >-
          The sign of {column} looks flipped{for_subjects}{only}: it averages {measure:+.2f} Nm/kg on
          one leg, where the abductors make it negative.{also}
        fix: *negate
      lateral:
        message: >-
          The lateral force's sign looks flipped{for_subjects}{only}: {column} averages
          {measure:+.3f} body weights on one leg, but the ground pushes inward, which is negative.{also}
        fix: *negate
      unmirrored:
        message: >-
          The lateral force is not mirrored between the legs{for_subjects}: {column} averages
          {measure:+.3f} body weights on one leg{only}, but the ground pushes either leg inward,
          which is negative.{also}
        fix: Multiply that leg's force by -1{or_run}
      holding:
        message: >-
          The sign of {column} looks flipped{for_subjects}{only}: it peaks at {peak:+.3g} while
          the knee is bent, where the extensors make it negative.{also}
        fix: *negate
      spring:
        message: >-
          The ankle's sign looks flipped{for_subjects}{only}: {column} plantarflexes as the load grows
          and dorsiflexes in push-off (correlation {measure:.2f}).{also}
        fix: *negate
      squat:
        message: >-
          The sign of {column} looks flipped{for_subjects}{only}: the ankle plantarflexes as the knee
          bends in a squat (correlation {measure:.2f}).{also}
        fix: *negate
      power:
        message: >-
          The sign of {column} looks flipped{for_subjects}{only}: it runs against moment times
          velocity (correlation {measure:.2f}).{also}
        fix: *negate
      chain:
        message: >-
          The sign of {column} looks flipped{for_subjects}{only}: the segments on either side of the
          joint add up only with it reversed.{also}
        fix: *negate
  moment-scale:
    severity: warning
    title: Moments or powers are too large or too small by a factor
    meaning: >-
      The values are not in the unit of their column. It is an error where they are physically
      impossible.
    causes:
      - Nm under a name in Nm/kg, or Nm/kg under a name in Nm.
      - N·mm, as Plug-in Gait gives them.
      - Moments that were already per kilogram, divided by the mass again.
    judged: >-
      The size that a moment keeps for a fifth of a stride is beyond any effort, or under a
      fourteenth of that in walking. The other moments join it where the same factor suits them. The
      factor is the known mistake that comes nearest, using the subject's mass. A weak ankle of
      someone with an impairment is not reported.
    mend: Undo the factor. Where it is the body mass, `weight_kg` has to be in `subject_metadata`.
    wordings:
      large: &large
        message: >-
          {column} reaches {peak:.4g}{for_subjects}{only}. The values are {times} times too
          large{whose}{mistake}.{also}
        fix: Divide by that factor{or_run}
      small: &small
        message: >-
          {column} reaches only {peak:.3g}{for_subjects}{only}. The values are {times} times too
          small{whose}{mistake}.{also}
        fix: Multiply by that factor{or_run}
  force-scale:
    severity: warning
    title: Ground forces are too large or too small by a factor
    meaning: >-
      The values are not in the unit of their column. It is an error where they are physically
      impossible.
    causes:
      - N/kg, newtons or percent under a name in body weights.
      - Body weights, N/kg or kN under a name in newtons.
      - A wrong body mass, such as pounds converted twice.
    judged: >-
      Over a stride each leg's vertical force averages half the body weight, at any speed. Less than
      a sixth of that, or several times more, is a wrong unit; a harness, a handrail or a load stays
      in between. The other components join it where the same factor suits them.
    mend: Undo the factor. Where it holds the body mass, `weight_kg` has to be in `subject_metadata`.
    wordings:
      large: *large
      small: *small
      weight:
        message: >-
          Both legs' vertical forces together average {times} body weights{for_subjects}, where they
          should average 1.
        fix: Check the body mass and the plates' gain. If a load was carried, give load_kg in task_info.
  cycle-misaligned:
    severity: warning
    title: Cycles do not start at the ipsi heel strike
    meaning: A gait cycle runs from the ipsi foot's strike to its next, with all columns on one clock.
    causes:
      - Cycles were cut at toe-off, or at the other leg's strike.
      - The contra columns hold that leg's own cycle, and not the same instants.
      - Forces and kinematics were not synchronised.
    judged: >-
      The onset of the vertical force, the knee's peak in swing and the ankle's push-off each say
      where the leg strikes. They have to be further off than any gait of that task would put them.
      A stiff or crouched knee gives no timing.
    mend: Cut the cycles again from the recordings. Rotating a stored cycle would join two strides.
    wordings:
      default:
        message: >-
          The ipsi foot strikes at about {measure:.0f}% of the cycle{for_subjects}{only}, and not at
          0% ({tasks}). Cutting at toe-off gives about 40% in walking, and 65% in running.
        fix: Cut the cycles again, at the ipsi foot's strikes.
      ipsi:
        message: >-
          By {column}, that foot strikes at about {measure:.0f}% of the cycle{for_subjects}{only},
          while other signals are on time.{also}
        fix: Check that all the instruments share one clock, and cut the cycles again.
      contra:
        message: >-
          By {column}, the contra foot strikes together with the ipsi foot{for_subjects}{only}, and
          not near 50%: it seems to hold that leg's own cycle.{also}
        fix: Store the other leg's measurements at the same instants as the ipsi leg's.
  sides-swapped:
    severity: warning
    title: The ipsi and contra columns are swapped
    meaning: The contra columns hold the leg that strikes at 0%.
    causes:
      - Left and right were mapped to ipsi and contra without regard to whose cycle it is.
      - A force plate was given to the wrong foot.
    judged: >-
      Both legs are half a cycle off, by the force's onset, the knee's peak or the push-off. A hip
      is nearly a sine, so the other leg's looks like a flipped sign; it is judged only beside a
      signal that tells the time.
    mend: Exchange the columns. If all are swapped, check `reference_side` too.
    wordings:
      default:
        message: >-
          The legs are swapped{for_subjects}{only}: the contra columns strike at 0% of the cycle,
          and the ipsi columns at about 50%.
        fix: &exchange Exchange the ipsi and contra columns{or_run}
      some:
        message: >-
          The legs are swapped in {names}{for_subjects}{only}: these are half a cycle off, while
          other signals are on time.
        fix: *exchange
      alone:
        message: >-
          The legs look swapped in {names}{for_subjects}{only}: each fits the other leg's timing
          (correlation {measure:.2f}), while other signals are on time.
        fix: *exchange
  sides-identical:
    severity: warning
    title: The contra column is a copy of the ipsi one
    meaning: Two legs never agree sample for sample.
    causes:
      - Only one leg was measured, and it was stored twice.
      - One plate under both feet was stored for each leg.
    judged: Both columns move, and agree to a ten-thousandth of their range through a whole cycle.
    mend: Store the other leg's measurements, or NaN where there are none.
    wordings:
      default:
        message: "{column} is a copy of the ipsi column in {rows}{for_subjects}.{also}"
        fix: Store the other leg's measurements, or else NaN{or_run}
  contra-shifted:
    severity: info
    title: The contra column is the ipsi one, shifted by half a cycle
    meaning: The contra columns should be the other leg's measurements, which a shifted copy is not.
    causes:
      - Only one leg was measured, and symmetry was assumed.
    judged: The contra cycle holds the ipsi cycle's own samples, from its middle on.
    mend: Store the other leg's measurements, or leave the contra columns out.
    wordings:
      default:
        message: >-
          {column} is the ipsi column shifted by half a cycle in {cycles}{for_subjects}, so it says
          nothing about the other leg.{also}
        fix: Store the other leg's measurements, or leave the contra columns out.
  cycle-duplicate:
    severity: warning
    title: The same cycle is stored twice
    meaning: Two cycles under different keys hold the very same values.
    causes:
      - One recording was converted twice, or under a second subject or task.
      - A loop that kept the last trial's data when the next one failed to load.
    judged: >-
      The ipsi hip, knee and ankle angles are hashed, or all signals where the table has none of
      these. Cycles that hardly change are left out. A time table is compared stretch by stretch.
    mend: Find out which label is right, and remove the other copy.
    wordings:
      default:
        message: "Earlier cycles are stored again, in {cycles}{for_subjects}: {copy}, equals {original}."
        fix: &remove Find out which label is right, and remove the other copy.
      stretches:
        message: "Earlier rows are stored again{for_subjects}: from row {row}, {copy}, equals {original}."
        fix: *remove
      datasets:
        message: "Data{for_subjects} is also in {other_path}: {copy}, equals {original} there."
        fix: Keep each recording in one dataset, so that nobody counts it twice.
  zero-filled:
    severity: warning
    title: Zeros stand for missing values
    meaning: What was not measured is NaN. Zeros pass for measurements, and pull every mean down.
    causes:
      - Strides off the force plates, for which the software gives zero or nearly zero.
      - Gaps in the markers, filled with zeros.
      - A column that was added only to complete the table.
    judged: >-
      A signal is exactly zero through a whole stride, or falls to zero at once from full movement
      or load. A force or ankle moment that stays near zero with no stance in it counts too. Zeros
      in swing, joints that models lock, and an amputee's ankle do not.
    mend: Store NaN.
    wordings:
      default:
        message: "{column} is exactly zero through whole strides, in {rows}{for_subjects}.{also}"
        fix: Store NaN for what was not measured{or_run}
      gap:
        message: >-
          {column} drops to exactly zero in mid-movement, in {rows}{for_subjects}, first at row
          {row}.{also}
        fix: Store NaN for what was not measured.
      unloaded:
        message: >-
          {column} stays near zero, with no stance, through whole strides in {rows}{for_subjects}:
          the foot was not on a plate.{also}
        fix: Store NaN for this leg's forces and moments in those strides.
  signal-frozen:
    severity: warning
    title: A signal holds one value while the movement goes on
    meaning: The repeated values are not measurements.
    causes:
      - Lost frames that were filled with the last value.
      - A stuck sensor, or a cycle that was padded to its length.
    judged: >-
      In lab data, a value repeats for four samples or more and the curve then jumps to catch up, or
      several columns halt together in full movement, or a whole stride is constant. Rounding and a
      joint's end stop are reached and left smoothly, and are not reported. In sensor data, a channel
      is frozen when it holds one value for a second while others vary, or when all channels do.
    mend: Store NaN for those samples.
    wordings:
      default:
        message: >-
          {column} holds one value while the movement goes on, in {rows}{for_subjects}, such as
          {value:.4g} from row {row}.{also}
        fix: Store NaN for these samples, since they are no measurement.
      sensor:
        message: "{names} holds one value for {rows} ({value:g} from row {row}) while other channels vary."
        fix: Check the sensor and the export. Set these samples to NaN, since they are no measurement.
      device:
        message: "Every channel holds one value for {rows} ({column} is {value:g} from row {row}), without a sensor's noise."
        fix: Lost samples were probably filled in, or the device slept. Set them to NaN or leave them out.
  signal-jump:
    severity: warning
    title: A signal jumps within one frame
    meaning: No limb moves like this, so the frame or what follows it is wrong.
    causes:
      - Swapped or lost markers.
      - Two stretches joined without the frames between them.
    judged: >-
      An angle steps by more than 6°, four times more abruptly than around it, and more than a joint
      can at that frame rate. Forces and moments step at every landing, so only large spikes count
      there. The largest jump of each cycle is counted.
    mend: Correct the markers, or store NaN for those frames.
    wordings:
      default:
        message: >-
          {column} jumps by about {measure:.2g} {unit} within a frame{for_subjects}, first at row
          {row} ({count:,} in all).{also}
        fix: Check the markers around these rows, or store NaN there.
  force-dropout:
    severity: warning
    title: A force plate drops out under load
    meaning: The vertical force is gone while the leg still carries the body.
    causes:
      - The foot was partly off the plate, or on the other belt.
      - Lost samples, or a threshold that blanked part of the stance.
    judged: >-
      A steady load of half the body weight vanishes within three samples, or the force reads nothing
      while the ankle moment is above 0.5 Nm/kg.
    mend: Store NaN for the force of that stance, and for moments that were computed from it.
    wordings:
      default:
        message: >-
          {column} falls from full load to nothing at once, in {rows}{for_subjects}, first at row
          {row}.{also}
        fix: &blank Store NaN for the force of these stances, and for moments computed from it.
      ankle:
        message: >-
          {column} reads nothing while the ankle carries load, in {rows}{for_subjects}, first at row
          {row}.{also}
        fix: *blank
  velocity-mismatch:
    severity: warning
    title: A velocity is not the derivative of its angle
    meaning: The same holds for an acceleration and its velocity.
    causes:
      - The cycle's duration was divided by 150 points rather than by 149 steps.
      - The derivative was taken by sample or by percent, and not by time, or is in deg/s.
      - The angle's sign or side was changed afterwards.
    judged: >-
      The angle's slope is fitted to the velocity, with a term that absorbs any smoothing. The gain
      has to be within 10% of 1, or more for a noisy angle, and not 150/149 or its inverse. Without `time_s` or `phase_ipsi_dot`
      only the shape, the sign and factors beyond 10 are judged.
    mend: Derive the velocity again from the angle and `time_s`.
    wordings:
      default:
        message: >-
          {column} is {measure:.3g} times the derivative that time_s gives{for_subjects}{only}.{also}
        fix: Check time_s, and derive the column again.
      untimed:
        message: >-
          {column} is about {measure:.2g} times the derivative, for any plausible duration of the
          cycle{for_subjects}{only}.{also}
        fix: Derive the column again, by time in seconds.
      grid:
        message: >-
          {column} is {measure:.4f} times the derivative{for_subjects}{only}: 150 points were confused
          with the 149 steps between them.{also}
        fix: Derive the column again with a step of duration / 149{or_run}
      reversed:
        message: "{column} has the opposite sign to the derivative{for_subjects}{only}.{also}"
        fix: Check which of the two is right. If it is the angle, multiply this column by -1{or_run}
      degrees:
        message: "{column} is 57.3 times the derivative{for_subjects}{only}: it is in degrees.{also}"
        fix: Multiply by pi/180{or_run}
      unrelated:
        message: >-
          {column} does not follow the derivative{for_subjects}{only}: their correlation is
          {measure:.2f}.{also}
        fix: Check that both columns are of the same leg and joint, and derive this one again.
  segment-chain-broken:
    severity: warning
    title: Segment and joint angles do not add up
    meaning: >-
      In the sagittal plane thigh = pelvis + hip, shank = thigh − knee and foot = shank + ankle, up
      to a constant.
    causes:
      - Pelvic tilt that is positive forward, as most gait software gives it.
      - Segments that are measured clockwise, or that belong to the other leg.
    judged: >-
      A link misses by more than 7° RMS, or closes far better with one member reversed. A constant
      offset is allowed.
    mend: Reverse the segment that is named, or compute the segment angles again.
    wordings:
      default:
        message: >-
          {column} differs from the segment above it and the joint between them by
          {measure_deg:.0f}° RMS{for_subjects}{only}.{also}
        fix: Check the signs and sides of the segment angles.
      reversed:
        message: >-
          The segments add up only with {column} reversed{for_subjects}{only}; as it is, they miss by
          {measure_deg:.1f}° RMS. Positive is counter-clockwise seen from the right.{also}
        fix: Multiply by -1{or_run}
  mass-default:
    severity: warning
    title: Many subjects have the same body mass
    meaning: The mass is probably a default, so that whatever was divided by it is wrong.
    causes:
      - A script's or a generic model's mass, used where the real one was not at hand.
    judged: Four or more subjects, and more than half of those with a mass, have the very same one.
    mend: Give each subject's own mass and normalise again, or leave `weight_kg` out.
    wordings:
      default:
        message: >-
          {count:,} of {everyone:,} subjects weigh exactly {weight_kg:g} kg ({subjects}), which looks
          like a default.
        fix: Give each subject's own mass and normalise again, or leave weight_kg out.
