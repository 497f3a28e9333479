//! Runs the window on a Mac, and passes on what Finder, the Dock and the application menu ask.
//!
//! winit's application delegate lets every Quit through and ignores files. It cannot be replaced, because winit panics
//! at any other, so it is given the two methods that it lacks.

use super::requests::Requests;
use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{MainThreadMarker, sel};
use objc2_app_kit::{NSApplication, NSApplicationTerminateReply};
use objc2_foundation::{NSArray, NSDictionary, NSURL, NSUserDefaults, ns_string};
use std::ffi::CStr;
use std::sync::OnceLock;

static REQUESTS: OnceLock<Requests> = OnceLock::new();

type ShouldTerminate = extern "C-unwind" fn(&AnyObject, Sel, &NSApplication) -> NSApplicationTerminateReply;
type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &NSApplication, &NSArray<NSURL>);

pub fn run(options: eframe::NativeOptions, create: eframe::AppCreator<'_>, requests: Requests) -> eframe::Result {
    // The delegate is made with the event loop, and the file that launched Placard comes before any window is made.
    let event_loop = winit::event_loop::EventLoop::with_user_event().build()?;
    REQUESTS.get_or_init(|| requests);
    leave_arguments_alone();
    extend_delegate();

    let mut window = eframe::create_native("Placard", options, create, &event_loop);
    Ok(event_loop.run_app(&mut window)?)
}

/// AppKit would take the words of a command line, such as `demo`, for more files to open.
fn leave_arguments_alone() {
    let no: &AnyObject = ns_string!("NO");
    let defaults = NSDictionary::from_slices(&[ns_string!("NSTreatUnknownArgumentsAsOpen")], &[no]);
    // SAFETY: the one value is a string, which a property list may hold.
    unsafe { NSUserDefaults::standardUserDefaults().registerDefaults(&defaults) };
}

fn extend_delegate() {
    let application = NSApplication::sharedApplication(MainThreadMarker::new().expect("winit runs on the main thread"));
    let delegate = application.delegate().expect("winit sets a delegate");
    let class = AsRef::<AnyObject>::as_ref(&*delegate).class();

    // SAFETY: each function, and its encoding, has the signature that `NSApplicationDelegate` gives that selector.
    unsafe {
        let quit = std::mem::transmute::<ShouldTerminate, Imp>(should_terminate);
        add_method(class, sel!(applicationShouldTerminate:), quit, c"Q@:@");
        let open = std::mem::transmute::<OpenUrls, Imp>(open_urls);
        add_method(class, sel!(application:openURLs:), open, c"v@:@@");
    }
    // AppKit may note which methods a delegate has when it is set.
    application.setDelegate(None);
    application.setDelegate(Some(&delegate));
}

/// # Safety
/// `method` and `encoding` must have the signature with which `name` is sent.
unsafe fn add_method(class: &AnyClass, name: Sel, method: Imp, encoding: &CStr) {
    let class = std::ptr::from_ref(class).cast_mut();
    // SAFETY: the runtime allows methods to be added to a class that is in use.
    let is_added = unsafe { objc2::ffi::class_addMethod(class, name, method, encoding.as_ptr()) };
    debug_assert!(is_added.as_bool(), "winit now has its own {name}");
}

/// Cmd+Q, Quit in the menu or the Dock, and logging out all come here.
extern "C-unwind" fn should_terminate(
    _: &AnyObject,
    _: Sel,
    application: &NSApplication,
) -> NSApplicationTerminateReply {
    if REQUESTS.get().is_none_or(Requests::quit) {
        return NSApplicationTerminateReply::TerminateNow;
    }
    application.unhide(None);
    NSApplicationTerminateReply::TerminateCancel
}

extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &NSApplication, urls: &NSArray<NSURL>) {
    if let Some(requests) = REQUESTS.get() {
        requests.open(urls.to_vec().iter().filter_map(|url| url.to_file_path()).collect());
    }
}
