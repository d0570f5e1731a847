// The framing suits any size of picture:  povray +W1920 +H1080 +A0.2 +R2 FILE.pov
// Change these on the command line, as in Declare=Radiosity=1.
#ifndef (Fine) #declare Fine = 0; #end            // Gloss reflects, and hollows are dark. It takes minutes.
#ifndef (Radiosity) #declare Radiosity = 0; #end  // Light bounces between ribs. So does this.
#ifndef (Ground) #declare Ground = 1; #end        // A ground catches the shadows.
#ifndef (Softness) #declare Softness = 1; #end    // The size of the key light. 0 is hard and quick.
#ifndef (Exposure) #declare Exposure = 1; #end    // Multiplies the light on the form.

global_settings {
  max_trace_level (Fine ? 5 : 3)
  adc_bailout 0.02
  #if (Radiosity)
    radiosity {
      pretrace_start 0.08 pretrace_end 0.004 count 200 nearest_count 10 error_bound 0.5
      recursion_limit 1 minimum_reuse 0.003
    }
  #end
}
#default { finish { ambient 0 } }
background { Backdrop }

// The lens is the longest that fits the form, and is shifted to bring it to the middle.
// POV-Ray warns that a shifted lens is "not perpendicular", and draws it correctly.
#declare Focal = min(image_width * Focal_Widths, image_height * Focal_Heights);
camera {
  perspective
  location Eye
  direction Eye_Middle + (Eye_Right * Pan.u - Eye_Up * Pan.v) * image_height / Focal
  right Eye_Right * image_width / Focal
  up Eye_Up * image_height / Focal
}

#declare Far = 100 * Form_Radius;

// A disc of light, Spread radians across, sampled on a grid of Samples by Samples.
#macro Soft_Light(Towards, Tint, Spread, Samples, Adaptive)
  light_source {
    Centre + Towards * Far, Tint
    #if (Spread > 0)
      area_light x * Far * Spread, y * Far * Spread, Samples, Samples
      adaptive Adaptive circular orient jitter
    #end
  }
#end

Soft_Light(Key_Direction, Key_Colour * 1.05 * Exposure, 0.14 * Softness, (Fine ? 9 : 5), Fine)
light_source { Centre + Fill_Direction * Far, Fill_Colour * 0.55 * Exposure shadowless }
light_source { Centre + Rim_Direction * Far, Rim_Colour * 0.9 * Exposure }
#if (!Radiosity)
  // This stands in for the sky.
  #declare Sky_Direction = vnormalize(y - Eye_Middle);
  #if (Fine)
    Soft_Light(Sky_Direction, Ambient_Colour * 1.6 * Exposure, 1.6 * Softness, 5, 2)
  #else
    light_source { Centre + Sky_Direction * Far, Ambient_Colour * 0.9 * Exposure shadowless }
  #end
#end

// The room that is seen only in reflections and by radiosity: a bright sky, and a lamp for each light.
#macro Lamp(Towards, Tint, Spread)
  sphere { Centre + Towards * Far / 4, Spread * Far / 8
    pigment { Tint * Exposure } finish { emission 1 diffuse 0 } no_image no_shadow no_radiosity }
#end
Lamp(Key_Direction, Key_Colour * 5, 0.55)
Lamp(Fill_Direction, Fill_Colour * 3, 0.8)
Lamp(Rim_Direction, Rim_Colour * 4, 0.5)
sphere { 0, 1
  pigment { gradient y translate y / 2 scale 2.001
    colour_map { [0.3 Ambient_Colour * 0.4 * Exposure] [0.55 Ambient_Colour * 2 * Exposure] [1 Ambient_Colour * 4 * Exposure] } }
  finish { emission 1 diffuse 0 }
  scale Far / 2 translate Centre hollow no_image no_shadow
}

// The ground has lights of its own, so that away from the form it is exactly the background.
// They are strong and it is dull, so that radiosity adds nothing to it.
#if (Ground & Eye.y > 0)
  #declare Pool = Backdrop + max(0, 1 - 8 * Backdrop.gray) * (Backdrop * 1.2 + <0.012, 0.012, 0.012, 0, 0>);
  light_group {
    Soft_Light(vnormalize(<Key_Direction.x, max(Key_Direction.y, 0.3), Key_Direction.z>), rgb 700 - 300 * Fine, 0.14 * Softness, 9, 1)
    #if (Fine) Soft_Light(y, rgb 300, 0.9 * Softness, 9, 2) #end
    disc { 0, y, 1
      pigment { cylindrical cubic_wave colour_map { [0.4 Backdrop] [1 Pool] } }
      finish { emission 0.3 diffuse 0.001 brilliance 0 }
      scale 3 * Form_Radius no_shadow no_radiosity
    }
  }
#end

// Rough is perceptual roughness, from 0 to 1.
#macro Highlight(Share, Rough)
  specular albedo Share roughness pow(max(Rough, 0.16), 4) / 2
#end
#macro Gloss(Share)
  #if (Fine & Share > 0.3) reflection { 0.04 * Share, 0.6 * Share falloff 5 } conserve_energy #end
#end
#macro Matt(Share)
  diffuse Share ambient Ambient_Colour * 0.3 * Exposure
#end
#macro Plain_Finish(Rough) finish { Matt(0.9) Highlight(0.04, Rough) Gloss(1 - 2 * Rough) } #end
#macro Bone_Finish(Rough) finish { Matt(0.85) brilliance 0.8 Highlight(0.025, Rough) } #end
#macro Glaze_Finish(Rough) finish { Matt(0.85) Highlight(0.03, Rough) phong 0.6 phong_size 400 Gloss(1) } #end
#macro Shell_Finish(Rough)
  finish { Matt(0.8) Highlight(0.07, Rough) Gloss(1 - Rough) irid { 0.08 thickness 0.5 } }
#end
// POV-Ray's reflections are sharp, so a rough metal scatters some of its light instead.
#macro Metal_Finish(Rough)
  finish { Matt(0.1 + 0.6 * Rough) brilliance 2 Highlight(0.35, Rough) metallic
    reflection { 0.85 * (1 - Rough) metallic } }
#end

// Veins lie Spacing apart. Each rib is cut from its own place in the block.
#macro Marbled(Base, Vein, Strength, Spacing, Rib_Seed)
  pigment {
    marble warp { turbulence 0.9 octaves 4 omega 0.5 }
    colour_map { [0.45 Base] [0.8 Base + (Vein - Base) * Strength * 0.55] [1 Base + (Vein - Base) * Strength] }
    translate <mod(Rib_Seed, 41), mod(Rib_Seed, 37), mod(Rib_Seed, 43)> * 1.37 rotate <0, 25, 35> scale Spacing
  }
#end
